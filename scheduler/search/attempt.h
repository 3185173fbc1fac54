// One exploration of the states, under one set of premises, and what it found.
#pragma once

#include "scheduler/search/finding.h"

// False if the program fails; an interrupt is a finding. Free its example in either case.
bool search_attempt(const Search *search, Premises premises, Finding *finding, Error *error);
