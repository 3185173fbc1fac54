// Finding two points at the very same place.
#pragma once

#include "common/geometry/point.h"
#include "common/geometry/scratch.h"

// Gives the earliest repeat in `pair[1]`, and what it repeats in `pair[0]`.
bool find_coincident(const Point *points, size_t count, size_t pair[2], Scratch scratch);
