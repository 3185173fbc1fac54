// A view in its canonical frame. Every robot gets the same coordinates here, so all robots agree on
// whatever is computed from them.
#pragma once

#include "common/geometry/conic.h"
#include "common/geometry/symmetry.h"
#include "robotd/algorithm/algorithm.h"

// Among any 2f + 1 robots, f + 1 are on a Type I pattern: one more than it takes to fix it.
enum { MAX_SAMPLE = 2 * MAX_FAULTS + 1 };

typedef struct {
    size_t faults;
    const Point *points; // in the view's order
    size_t count;
    Point self;
    Symmetry symmetry;
    Point sample[MAX_SAMPLE]; // the first robots of a well-spread ordering
    size_t sample_count;
} Configuration;

// Needs two distinct points. The result lives in what it takes from `scratch`.
Configuration configuration_of(const View *view, Scratch *scratch);
