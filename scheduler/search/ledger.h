// What a search of many starts has found so far, and the cases that are still open.
#pragma once

#include "scheduler/search/alike.h"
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

enum { MOST_OPEN = 4096 };

typedef struct {
    Survey *survey;
    const Search *search;
    Finding *finding; // of the lead, or else of any that held
    Finding sum;      // of all
    Alike alike;
    Case *open[MOST_OPEN]; // in their order; NULL where one has just been settled
    size_t open_count;
    size_t batch;       // how many go through the sieve at once
    uint64_t uncounted; // starts of other shards, and those that a failure made needless
} Ledger;

static inline bool ledger_has_failed(const Ledger *self) {
    return self->survey->lead && finding_verdict(self->finding) == SEARCH_FAILS;
}

// Of that case, with so many states.
Search ledger_search(const Ledger *self, const Case *own, size_t budget);

// For every finding; and then for one that holds, which it takes over.
void ledger_count_work(Ledger *self, Finding *found);
void ledger_count_holding(Ledger *self, Finding *found);

// Each closes an open case. The second is for one that does not hold, and takes over its finding.
void ledger_settle(Ledger *self, size_t index, Cause cause);
void ledger_settle_as(Ledger *self, size_t index, Finding *found);

// Frees a case that gets no verdict.
void ledger_drop(Ledger *self, Case **own, uint64_t *counter);

// Gives the finding the counts of all.
void ledger_sum_up(const Ledger *self);
