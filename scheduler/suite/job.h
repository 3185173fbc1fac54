// One test, as a `scheduler run` of its own: whatever befalls it, the other tests go on.
#pragma once

#include "scheduler/suite/suite.h"

#include <sys/types.h>

typedef struct {
    Test *test; // NULL while the job is idle
    pid_t process;
    int out, err; // files without a name
    double began;
    char *stem; // the path of its artifacts, less their endings; or NULL
} Job;

// `artifacts` is a folder, or NULL.
// A test that cannot be started ends as an error at once, and the job stays idle.
void job_start(Job *self, Test *test, const char *artifacts);

// If the process has ended, gives the test its result and leaves the job idle.
void job_tend(Job *self);
