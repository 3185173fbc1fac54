// A search of many starts. It holds only if every start does.
#pragma once

#include "scheduler/search/cases.h"
#include "scheduler/search/census.h"
#include "scheduler/search/finding.h"

typedef struct Survey {
    Cases cases;
    size_t shard, shards; // from 1
    bool keeps_going;     // after a start has failed
    uint64_t fingerprint; // of the scenario and the options, which all shards must share
    FILE *list;           // gets the starts that do not hold; may be NULL

    // Starts as zeros.
    Census census;
    Case *lead; // that the finding is about: the first that fails, or else is undecided; or NULL
    uint64_t distinct; // cases that were like no earlier one, in all shards
    bool was_stopped;  // by an interrupt or an error
} Survey;

// The search's budget is for each start. The finding's counts are of them all. False if the program
// fails or a start is bad; an interrupt is a finding. Free its example in either case.
bool survey_run(Survey *self, const Search *search, Finding *finding, Error *error);
void survey_free(Survey *self);
