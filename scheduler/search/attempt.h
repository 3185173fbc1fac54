// One exploration of the states, under one set of premises, and what it found.
#pragma once

#include "scheduler/search/counter_example.h"
#include "scheduler/search/recheck.h"

typedef enum { SEARCH_HOLDS, SEARCH_FAILS, SEARCH_UNDECIDED } SearchVerdict;

// In the order of the verdicts.
typedef enum {
    CAUSE_NONE,
    CAUSE_COLLISION,
    CAUSE_UNSOLVABLE,
    CAUSE_STALL,
    CAUSE_LOOP,
    CAUSE_STATES,
    CAUSE_MEMORY,
    CAUSE_INTERRUPT,
    CAUSE_PROGRAM,
    CAUSE_ROUNDING,
    CAUSE_LIMIT,
    CAUSE_FRAMES,
    CAUSE_UNCONFIRMED
} SearchCause;

typedef struct {
    SearchCause cause;
    StateForm form;    // of the attempt that decided
    Premises premises; // likewise
    uint16_t marks;    // of all its states
    Recheck recheck;
    size_t starts, states, edges, depth, bytes;
    size_t skipped;         // states that late crashes leave with no way to the goal
    size_t worst_rounds;    // FOREVER if there is no bound, or none is known
    CounterExample example; // a failure, or the longest unfinished run
} Finding;

static inline SearchVerdict finding_verdict(const Finding *finding) {
    if (finding->cause == CAUSE_NONE) {
        return SEARCH_HOLDS;
    }
    return finding->cause <= CAUSE_LOOP ? SEARCH_FAILS : SEARCH_UNDECIDED;
}

// False if the program fails; an interrupt is a finding. Free its example in either case.
bool search_attempt(const Search *search, Premises premises, Finding *finding, Error *error);
