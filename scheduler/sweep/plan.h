// The cells of a sweep: one scenario for each combination of the overrides that were given lists.
#pragma once

#include "scheduler/scenario/source.h"
#include "scheduler/sweep/sweep.h"

typedef struct {
    Cell *cells;
    size_t count;
    Notes notes;
} SweepPlan;

// A run fails unless it forms `within` so many rounds, which may be FOREVER. Free the plan even
// after a failure.
bool sweep_plan_make(const ScenarioSource *source, size_t within, SweepPlan *plan, Error *error);
void sweep_plan_free(SweepPlan *plan);
