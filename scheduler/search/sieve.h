// Explores many starts in one graph, so that they share their states. It can only show that a start
// holds: one that reaches any doubt is left for a search of its own, which finds out what is wrong.
#pragma once

#include "scheduler/search/finding.h"

// The starts are of one family and one yardstick, and the search, which has a `ran_out`, is of the
// first and narrowest. The finding is about those that hold. False on an interrupt, or if the
// program fails.
bool sieve_starts(const Search *search, const Scenario *const *starts, size_t count, bool *holds,
                  Finding *finding, Error *error);
