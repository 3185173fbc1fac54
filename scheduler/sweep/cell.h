// One combination of what a sweep varies.
#pragma once

#include "scheduler/starts/starts.h"
#include "scheduler/sweep/totals.h"

typedef struct {
    StartBase base;
    Varied varied;
    const char *program; // in place of the sweep's own, or NULL
    size_t within;       // a run fails unless it forms in so many rounds; FOREVER for any
} Cell;

// Makes a scenario that was decoded from the cell's base ready for a sweep, or refuses it.
bool cell_prepare(const Cell *cell, Scenario *scenario, Error *error);

// `starts` may be NULL.
const char *cell_layout(const Cell *cell, const Starts *starts);

// Equal for the same cell in each shard. `program` is the sweep's own, or NULL.
uint64_t cell_hash(uint64_t hash, const Cell *cell, const char *program);
