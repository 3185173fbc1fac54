// Whether robots are joined by chains of sight.
#pragma once

#include "common/geometry/point.h"

// The first point that no such chain joins to point 0, or 0 if there is none. `visibility` is
// above 0.
size_t first_unconnected(const Point *points, size_t count, double visibility);
