// Many draws of random_gaussian() at once, for a fraction of the cost.
#pragma once

#include "scheduler/world/random.h"

enum { GAUSSIANS_AT_ONCE = 64 };

// The same draws as so many calls would give, but for rounding. At most GAUSSIANS_AT_ONCE.
void random_gaussians(Random *random, Point *draws, size_t count);
