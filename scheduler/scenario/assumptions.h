// Which of the paper's assumptions (Section 2.1) a scenario breaks.
#pragma once

#include "scheduler/input/notes.h"
#include "scheduler/scenario/scenario.h"

// Only those that keep the pattern from forming: too few robots, too many crashed.
void assumptions_warn(const Scenario *scenario, Notes *notes);

// All of them.
void assumptions_broken(const Scenario *scenario, Notes *notes);
