// Why no pattern passes through some crashed robots, or why the others cannot reach it.
#pragma once

#include "common/geometry/conic.h"
#include "common/geometry/symmetry.h"

typedef enum {
    OBSTACLE_NONE,
    OBSTACLE_SAME_PLACE,
    OBSTACLE_THREE_IN_A_ROW,
    OBSTACLE_INSIDE,
    OBSTACLE_PARALLELOGRAM,
    OBSTACLE_TOO_MANY
} ObstacleKind;

typedef struct {
    ObstacleKind kind;
    size_t culprits[3]; // indices into the crashed robots
    size_t culprit_count;
} Obstacle;

Obstacle obstacle_among(const Point *crashed, size_t count, size_t faults, Scratch scratch);

// Whether a mirror of the configuration leaves twins unable to agree on the crashed robots'
// pattern (a kite's two parabolas), or to stay apart on it (a line along the mirror).
bool mirror_blocks(const Symmetry *symmetry, const Point *crashed, size_t count, size_t faults,
                   Scratch scratch);

// Writes the obstacle in plain words. `robots` holds the crashed robots' numbers.
void obstacle_describe(const Obstacle *obstacle, const size_t *robots, size_t count, size_t faults,
                       char *text, size_t size);
