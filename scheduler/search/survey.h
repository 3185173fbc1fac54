// A search of many starts. It holds only if every start does.
#pragma once

#include "scheduler/search/ledger.h"

// The search's budget is for each start. The finding's counts are of them all. False if the program
// fails or a start is bad; an interrupt is a finding. Free its example in either case.
bool survey_run(Survey *self, const Search *search, Finding *finding, Error *error);
void survey_free(Survey *self);
