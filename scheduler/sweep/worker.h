// What one thread of a sweep does: it draws its jobs' starts, plays them, and saves their files.
#pragma once

#include "scheduler/sweep/jobs.h"

typedef struct Worker Worker;

Worker *worker_new(const Sweep *sweep);
void worker_destroy(Worker **self);

// The most jobs that it takes at a time.
size_t worker_width(const Worker *self);

bool worker_play(Worker *self, const Job *jobs, size_t count, RunResult *results, Error *error);

// Adds those of the runs that it has played since the last call.
void worker_hand_over_whys(Worker *self, WhyCounts *whys);

// Whether the job's start makes a scenario.
bool worker_check(Worker *self, const Job *job, Error *error);

// Fails if an answer has turned out to be unsound.
bool worker_finish(Worker *self, Error *error);
