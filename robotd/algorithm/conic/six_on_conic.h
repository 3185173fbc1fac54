// The sieve for f = 5, where the sample has 462 sets of six and most of a robot's time would go.
#pragma once

#include "robotd/algorithm/conic/subsets.h"

// The sets of six that may share a line or a conic, best spread first. Returns how many.
size_t sets_of_six(const Point *sample, size_t count, Subset found[MAX_SUBSETS]);

// A slower but stricter test of one set: whether moving each point by ON_PATTERN could put all six
// on a conic.
bool six_near_conic(const Point points[6]);
