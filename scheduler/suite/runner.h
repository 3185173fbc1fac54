// Runs a suite, several tests at once, and prints a line for each and a total.
#pragma once

#include "scheduler/suite/job.h"

typedef struct {
    const char *artifacts; // a folder, or NULL
    size_t jobs;
    bool shows_logs; // of the tests that pass, too
} RunnerOptions;

// Leaves no test pending, and no process. False if a signal cut it short.
bool suite_run(Suite *suite, const RunnerOptions *options, Error *error);
