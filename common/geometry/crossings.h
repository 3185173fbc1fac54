// Where two conics meet.
#pragma once

#include "common/geometry/conic.h"

// Four crossings, and room for those that rounding finds more than once.
enum { MAX_CROSSINGS = 16 };

// The points of `path` where it crosses `other` or comes within `touch` of it; returns how many.
// A point may be listed twice. Most accurate near the points that define `path`.
size_t conic_crossings(const Conic *path, const Conic *other, double touch,
                       Point found[MAX_CROSSINGS]);
