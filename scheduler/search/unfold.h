// A reduced search plays one step a round, and passes over steps that nobody can see. A run has to
// take them all.
#pragma once

#include "scheduler/search/execution.h"

// The same execution with those steps put back, and in fewer rounds where steps can share one.
Execution execution_unfold(const Execution *folded, const StateForm *form);
