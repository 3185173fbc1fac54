// An adversary that tries every schedule. docs/search.md says what its answers mean.
#pragma once

#include "scheduler/search/attempt.h"

// Refuses a scenario that a search cannot honour.
bool search_check(const Search *search, Error *error);

// The first under which a search can say `holds`.
Premises search_premises(const Search *search);

// Whether a closed graph under those is enough for that, so that starts can share one.
bool search_can_share(const Search *search);

// False if the program fails; an interrupt is a finding. Free its example in either case.
bool search_run(const Search *search, Finding *finding, Error *error);
