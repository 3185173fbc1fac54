// Where a scenario departs from what its goal assumes and its algorithm needs.
#pragma once

#include "scheduler/scenario/scenario.h"

// All of them, or only those that are likely to make the run fail.
void assumptions_broken(const Scenario *scenario, bool all, Notes *notes);
