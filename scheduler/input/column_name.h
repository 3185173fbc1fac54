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
    bool plain;     // it says "x", where "lon" or "px" only implies it
    bool elsewhere; // it is of a goal or the like, and not of where the robot is
} ColumnName;

ColumnName column_name(const char *text);

// Whether it says when a row holds, which robot it is of, or which team or line of a grid.
bool names_instant(const char *text);
bool names_robot(const char *text);
bool names_group(const char *text);

// Such as "X" and "X.1".
bool names_differ_by_number(const char *a, const char *b);

// Such as "rx" and "ry".
bool names_differ_by_axis(const char *x, const char *y);

// Such as "m" or "[mm]", in a row under the header.
bool is_unit(const char *cell);
