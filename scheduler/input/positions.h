// The robots that a file or a list has given so far, each with its line.
#pragma once

#include "common/error.h"
#include "common/geometry/point.h"

typedef struct {
    Point *points;
    size_t *lines;
    bool *crashed;
    size_t count;
    bool says_who_crashed;
    bool ignores_z; // or else every robot must have the first one's
    double z;
} Positions;

typedef struct {
    Point point;
    double z;
    bool crashed;
} Position;

bool positions_add(Positions *positions, const char *source, size_t line, Position position,
                   Error *error);

// How near to each other two robots may start.
typedef enum {
    SPACING_ANY,
    SPACING_DISTINCT, // for a recorded start, which must open whatever it was
    SPACING_BEYOND_ROUNDING
} Spacing;

// Refuses an empty swarm, robots that are too near, and a swarm too small to compute with.
bool positions_check(const Positions *positions, const char *source, Spacing spacing, Error *error);

void positions_free(Positions *positions);
