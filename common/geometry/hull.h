// The convex hull of points.
#pragma once

#include "common/geometry/point.h"

// Writes its corners, anticlockwise, and gives how many there are: two for points that are on one
// line but for rounding. Sorts the points. `corners` has room for twice as many.
size_t hull_corners(Point *points, size_t count, Point *corners);
