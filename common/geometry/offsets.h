// The arc lengths of many points on one curve, without an elliptic integral for each.
#pragma once

#include "common/geometry/curve.h"

// curve_offset() for each point, to about ten digits. Infinite on a hyperbola's other branch.
void curve_offsets(const Curve *curve, const Point *points, size_t count, double *offsets);
