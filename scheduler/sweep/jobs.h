// The runs of one shard of a sweep, in their order, a batch at a time.
#pragma once

#include "scheduler/sweep/sweep.h"

typedef struct {
    size_t number; // through the whole sweep, from 0
    const Cell *cell;
    const Start *start; // all zeros if the sweep has no starts
    size_t run;         // of that start in that cell
} Job;

enum { LARGEST_BATCH = 1 << 16 };

// All zeros to begin with, but for the sweep.
typedef struct {
    const Sweep *sweep;
    Job *items; // this batch
    size_t count;
    Start *starts; // that they point to; the last is the one that we are at
    size_t start_count;
    size_t cell;
    size_t first, next; // the numbers of the first job of that start and cell, and of our next job
    bool has_ended;
} Jobs;

// Replaces the batch with up to `size` jobs, and with none after the last.
bool jobs_take(Jobs *self, size_t size, Error *error);
void jobs_free(Jobs *self);
