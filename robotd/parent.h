// A robotd that no scheduler started: it forks its robots, and signals them as the scheduler
// orders.
#pragma once

#include "robotd/options.h"

// Returns the exit status, in the parent and in each robot. The parent's is the worst of theirs.
int parent_run(const Options *options);
