// What a column's name says that it holds.
#pragma once

#include <stdbool.h>

typedef enum {
    COLUMN_X,
    COLUMN_Y,
    COLUMN_CRASHED,
    COLUMN_Z,
    COLUMN_POINT, // x and y in one cell
    COLUMN_ID,
    COLUMN_NOT_A_PLACE, // a velocity, an angle, a battery level
    COLUMN_OTHER,
    COLUMN_ROLES
} ColumnRole;

// Among rivals for a role, the best fit wins.
typedef enum {
    FIT_LOOSE, // "goal_x": the other words are unknown
    FIT_CLEAR, // "pos_x", "x_m", "px"
    FIT_EXACT  // "X (m)", "lon"
} NameFit;

typedef struct {
    ColumnRole role;
    NameFit fit;
    bool plain; // it says "x", where "lon" or "px" only implies it
} ColumnName;

ColumnName column_name(const char *text);

// Such as "m" or "[mm]", in a row under the header.
bool is_unit(const char *cell);
