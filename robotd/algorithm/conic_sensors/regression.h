// The curve that passes nearest to many badly seen points.
#pragma once

#include "robotd/algorithm/conic_sensors/quadric.h"

// Taubin's algebraic fit of a line, a circle or, for a higher order, any conic. False if the root
// mean square of its misses is over `reach`: no curve of that kind can much improve on it.
bool regression_guess(Order order, const Point *points, size_t count, double reach, Quadric *curve);

// Improves `curve` by least squares of distances, until it is within `reach` of every point or
// stops improving. Gives whether it is.
bool regression_reaches(Order order, const Point *points, size_t count, double reach,
                        Quadric *curve);
