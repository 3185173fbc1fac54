// A scheduler's run, followed through the control protocol on a thread of its own.
#pragma once

#include "scheduler/control/client.h"
#include "scheduler/view/live_run.h"

// Waits for the scheduler to say how many robots it has.
bool attached_run_size(const ClientOptions *options, size_t *robots, Error *error);

// Waits for nothing. All that `options` points to must outlive the run.
LiveRun *attached_run_new(const ClientOptions *options, size_t robots, Error *error);
