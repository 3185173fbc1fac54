// A run as its flags ask for it: from a scenario, or from where a trace ends.
#pragma once

#include "scheduler/job/arguments.h"
#include "scheduler/trace/playback.h"

#define FLAG_TRACE                                                                                 \
    { "--trace", "FILE", "Write every round as JSON Lines; - is standard output" }
#define FLAG_RESUME                                                                                \
    { "--resume", "TRACE", "Go on from the last whole round of this trace, and add to it" }

typedef struct {
    Playback past;     // it holds the scenario and the run, though a fresh one has no past
    const char *trace; // a path, "-" or NULL
    bool resumed;
} RunJob;

// The job must not be moved afterwards. Free it even after a failure.
bool run_job_prepare(RunJob *self, const Arguments *arguments, Error *error);
void run_job_free(RunJob *self);
