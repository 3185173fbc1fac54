// Holds a run against its scenario's `expect`. One that has none is expected to form.
#pragma once

#include "common/notes.h"
#include "scheduler/run/run.h"

bool run_passed(const Run *run);

// Adds a line for each expectation that the run misses.
void run_list_unmet(const Run *run, Notes *unmet);
