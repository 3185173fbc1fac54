// Which f + 1 robots of the sample might share a pattern. A cheap sieve ahead of the real fit:
// it may pass too many, but never robots that went to one pattern.
#pragma once

#include "robotd/algorithm/conic/configuration.h"

#include <stdint.h>

typedef uint16_t Subset; // one bit for each robot of the sample

enum { MAX_SUBSETS = 462 + 21 }; // 11 choose 6, and a row for each pair that can begin one

// Returns how many it wrote, best spread first.
size_t promising_subsets(const Configuration *configuration, Subset found[MAX_SUBSETS]);
