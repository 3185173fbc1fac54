// One exploration of the states, under one set of premises, and what it found.
#pragma once

#include "scheduler/search/counter_example.h"
#include "scheduler/search/probe.h"
#include "scheduler/search/recheck.h"

typedef enum { SEARCH_HOLDS, SEARCH_FAILS, SEARCH_UNDECIDED } SearchVerdict;

typedef struct {
    Cause cause;
    StateForm form;    // of the attempt that decided
    Premises premises; // likewise
    uint16_t marks;    // of all its states
    Recheck recheck;
    Probed probed;
    size_t starts, states, edges, depth, bytes;
    size_t skipped;         // states that late crashes leave with no way to the goal
    size_t worst_rounds;    // FOREVER if there is no bound, or none is known
    CounterExample example; // a failure, or the longest unfinished run
    WhyCounts whys;
} Finding;

static inline SearchVerdict finding_verdict(const Finding *finding) {
    if (finding->cause == CAUSE_NONE) {
        return SEARCH_HOLDS;
    }
    return cause_is_failure(finding->cause) ? SEARCH_FAILS : SEARCH_UNDECIDED;
}

// False if the program fails; an interrupt is a finding. Free its example in either case.
bool search_attempt(const Search *search, Premises premises, Finding *finding, Error *error);
