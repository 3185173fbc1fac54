// A well-spread few among many points. Expects coordinates of about unit size.
#pragma once

#include "common/geometry/point.h"
#include "common/geometry/scratch.h"

// Picks `wanted` points, each as far as can be from those before, or all if there are fewer;
// returns how many. The choice depends on the coordinates alone, never on their order.
size_t spread_out(const Point *points, size_t count, size_t wanted, Point *picked, Scratch scratch);
