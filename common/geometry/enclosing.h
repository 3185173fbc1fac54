// The smallest enclosing circle.
#pragma once

#include "common/geometry/point.h"

typedef struct {
    Point centre;
    double radius;
} Circle;

// Needs at least one point. Repeated, collinear and cocircular points are all fine.
Circle enclosing_circle(const Point *points, size_t count);
