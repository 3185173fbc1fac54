// Why no pattern passes through some crashed robots, or why the others cannot reach it.
#pragma once

#include "common/geometry/conic.h"
#include "common/geometry/symmetry.h"

typedef enum {
    SOLVABLE,
    UNSOLVABLE_SAME_PLACE,
    UNSOLVABLE_THREE_IN_A_ROW,
    UNSOLVABLE_INSIDE,
    UNSOLVABLE_PARALLELOGRAM,
    UNSOLVABLE_TOO_MANY
} SolvabilityKind;

typedef struct {
    SolvabilityKind kind;
    size_t culprits[3]; // indices into the crashed robots
    size_t culprit_count;
} Solvability;

Solvability solvability_of(const Point *crashed, size_t count, size_t faults, Scratch scratch);

// Whether at most five are the corners of a convex polygon, as in the paper's model.
bool are_convex(const Point *crashed, size_t count);

// Whether a mirror of the configuration leaves twins unable to agree on the crashed robots'
// pattern (a kite's two parabolas), or to stay apart on it (a line along the mirror).
bool mirror_blocks(const Symmetry *symmetry, const Point *crashed, size_t count, size_t faults);

// Writes the reason in plain words. `robots` holds the crashed robots' numbers.
void solvability_describe(const Solvability *solvability, const size_t *robots, size_t count,
                          size_t faults, char *text, size_t size);
