// Monte-Carlo runs on every core. A run's seed depends on its place in the sweep alone, and
// results are gathered in that order, so threads and shards cannot change them.
#pragma once

#include "robotd/decider/decider.h"
#include "scheduler/sweep/cell.h"

#include <stdio.h>

typedef struct {
    const Cell *cells; // each run draws its start from one of these
    size_t cell_count;
    Starts *starts;       // those that the plan was made with, or NULL
    size_t runs;          // of each cell, from each start
    size_t shard, shards; // from 1
    size_t threads;
    FILE *csv;            // or NULL
    const char *failures; // a folder, made when it is first needed; or NULL
    const char *traces;   // likewise
    DeciderOptions decider;
    // May be NULL. Called a few times a second on the caller's thread, with the caller's context.
    // `runs` is 0 if it is not known.
    void (*on_progress)(void *context, const Totals *totals, size_t done, size_t runs);
} Sweep;

// A tally for each cell, with no runs yet. Free its `cells`.
Totals totals_for(const Sweep *sweep);

// Free `totals->cells` even after a failure.
bool sweep_run(const Sweep *sweep, Totals *totals, Error *error);
