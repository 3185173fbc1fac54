// One step of a script, or one live command.
#pragma once

#include "scheduler/input/document.h"
#include "scheduler/world/setup.h"

// `default_round` stands in for a missing round; 0 makes one required.
// Free the step even after a failure.
bool step_decode(const Node *node, const Setup *setup, size_t default_round, Step *step,
                 Error *error);

// Refuses a fault that needs real sockets or processes.
bool step_runs_in_process(const Step *step, Error *error);
