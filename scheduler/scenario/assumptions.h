// Where a scenario departs from what its goal assumes and its algorithm needs.
#pragma once

#include "scheduler/scenario/scenario.h"

// Whether the start's places can break what the algorithm needs, and whether they do. `notes` may
// be NULL.
bool start_may_be_unfit(const Scenario *scenario);
bool start_is_unfit(const Scenario *scenario, Notes *notes);

// Whether no algorithm could meet the goal from it. `notes` may be NULL.
bool start_is_unsolvable(const Scenario *scenario, Notes *notes);

// All of them, or only those that are likely to make the run fail.
void assumptions_broken(const Scenario *scenario, bool all, Notes *notes);
