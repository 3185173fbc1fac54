// The pattern that a few robots fix (Lemma 6).
#pragma once

#include "common/geometry/conic.h"

// The pattern through two to five points, given in the order of spread_out(): their line or circle
// if they have one, else the wider parabola through four, or the conic through five.
// Of a kite's two equal parabolas, the choice depends on the coordinates. False if there is none.
bool pattern_through(const Point *points, size_t count, Conic *pattern);
