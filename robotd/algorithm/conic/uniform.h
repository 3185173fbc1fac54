// Uniform points, and which of them is this robot's (Lemmas 2 and 3).
#pragma once

#include "robotd/algorithm/conic/configuration.h"
#include "robotd/algorithm/conic/span.h"

// To keep CLEARANCE, a wedge may get this many more points than it has robots.
enum { MOST_EXTRA_POINTS = 8 };

// One wedge's points. The other wedges' are their images under the symmetry.
typedef struct {
    Span span;
    size_t count;
    size_t own; // which of them is this robot's
} UniformPoints;

// One point for each robot of the wedge, given out by rank in the ordering.
UniformPoints uniform_points_on(const Span *span, const Configuration *configuration);

// Adds points, as the paper's u' does, until they miss every robot and the current pattern.
void uniform_points_avoid(UniformPoints *points, const Configuration *configuration,
                          const Conic *current, Scratch scratch);

Point uniform_point(const UniformPoints *points, size_t index);
