// An adversary that tries every schedule. docs/search.md says what its answers mean.
#pragma once

#include "scheduler/search/attempt.h"

// Refuses a scenario that a search cannot honour.
bool search_check(const Search *search, Error *error);

// False if the program fails; an interrupt is a finding. Free its example in either case.
bool search_run(const Search *search, Finding *finding, Error *error);
