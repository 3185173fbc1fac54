// The cells of a sweep: one scenario for each combination of the flags that were given lists.
#pragma once

#include "scheduler/cli/scenario_flags.h"
#include "scheduler/sweep/sweep.h"

typedef struct {
    Cell *cells;
    size_t count;
    Notes notes;
} SweepPlan;

// Free the plan even after a failure.
bool sweep_plan_make(const Arguments *arguments, SweepPlan *plan, Error *error);
void sweep_plan_free(SweepPlan *plan);
