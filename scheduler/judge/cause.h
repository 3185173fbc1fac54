// Why a run or a search did not pass: the one list.
#pragma once

#include <stdbool.h>

typedef enum {
    CAUSE_NONE,
    // The robots failed.
    CAUSE_BROKEN,
    CAUSE_COLLISION,
    CAUSE_NO_PATTERN,
    CAUSE_STALLED,
    CAUSE_CYCLES,
    // A run was given up. For a search, that decides nothing.
    CAUSE_GROWS,
    CAUSE_CONVERGES,
    CAUSE_LOST,
    CAUSE_ROUND_LIMIT,
    // A search was given up.
    CAUSE_STATES,
    CAUSE_MEMORY,
    CAUSE_INTERRUPT,
    CAUSE_PROGRAM,
    CAUSE_LIMIT,
    CAUSE_FRAMES,
    CAUSE_UNCONFIRMED,
    CAUSE_SAMPLED,
    CAUSE_COUNT
} Cause;

typedef struct {
    const char *in_run, *in_search; // its word in each; NULL where it cannot occur
    const char *search_reason;      // a run words its own
} CauseRow;

extern const CauseRow CAUSES[CAUSE_COUNT];

static inline bool cause_is_failure(Cause cause) {
    return cause != CAUSE_NONE && cause <= CAUSE_CYCLES;
}
