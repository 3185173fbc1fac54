// An adversary that tries every schedule. docs/search.md says what its answers mean.
#pragma once

#include "scheduler/search/counter_example.h"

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
    StateForm form;   // of the attempt that decided
    FrameMode frames; // likewise; FRAMES_FRESH for any
    uint8_t marks;    // of all its states
    double shrinking; // its extra_shrinking()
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

// Refuses a scenario that a search cannot honour.
bool search_check(const Search *search, Error *error);

// False if the program fails; an interrupt is a finding. Free its example in either case.
bool search_run(const Search *search, Finding *finding, Error *error);
