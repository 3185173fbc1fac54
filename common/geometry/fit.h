// Whether many points lie on one conic. Expects coordinates of about unit size.
#pragma once

#include "common/geometry/conic.h"
#include "common/geometry/scratch.h"

// Picks `wanted` points, each as far as can be from those before, or all if there are fewer;
// returns how many. The choice depends on the coordinates alone, never on their order.
size_t spread_out(const Point *points, size_t count, size_t wanted, Point *picked, Scratch scratch);

typedef struct {
    Conic conic;
    double miss; // the largest distance; INFINITY if there is no such conic
} Fit;

// The pattern of that order through the first of `spread`, as spread_out() picked them from
// `points`. If it misses by more than `enough` but less than `hopeless`, better defining points are
// sought.
Fit fit_conic(Order order, const Point *points, size_t count, const Point *spread, double enough,
              double hopeless);
