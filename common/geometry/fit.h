// Whether many points lie on one conic. Expects coordinates of about unit size.
#pragma once

#include "common/geometry/conic.h"

typedef struct {
    Conic conic;
    double miss; // the largest distance; INFINITY if there is no such conic
} Fit;

// The pattern of that order through the first of `spread`, as spread_out() picked them from
// `points`. If it misses by more than `enough` but less than `hopeless`, better defining points are
// sought.
Fit fit_conic(Order order, const Point *points, size_t count, const Point *spread, double enough,
              double hopeless);
