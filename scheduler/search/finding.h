// What a search found, and how much it took.
#pragma once

#include "scheduler/search/counter_example.h"
#include "scheduler/search/probe.h"
#include "scheduler/search/recheck.h"

typedef enum { SEARCH_HOLDS, SEARCH_FAILS, SEARCH_UNDECIDED } SearchVerdict;

extern const char *const VERDICTS[];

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

static inline SearchVerdict cause_verdict(Cause cause) {
    return !cause ? SEARCH_HOLDS : cause_is_failure(cause) ? SEARCH_FAILS : SEARCH_UNDECIDED;
}

static inline SearchVerdict finding_verdict(const Finding *finding) {
    return cause_verdict(finding->cause);
}

static inline Status search_status(Cause cause) {
    return !cause ? STATUS_OK : cause_is_failure(cause) ? STATUS_NOT_FORMED : STATUS_UNDECIDED;
}

// Fills in its form, and the counts of the graph.
void finding_measure(Finding *self, const Exploration *exploration);

// Adds the work that another took.
void finding_add(Finding *self, const Finding *other);

// Of a search that ended with an error: CAUSE_INTERRUPT or CAUSE_PROGRAM.
Cause cause_of_end(const Search *search, const Error *error);
