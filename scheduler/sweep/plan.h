// The cells of a sweep: one scenario for each combination of the keys and programs that it varies.
#pragma once

#include "scheduler/scenario/source.h"
#include "scheduler/sweep/sweep.h"

// Besides the source's overrides that were given lists. All of it must outlive the plan.
typedef struct {
    size_t within;           // a run fails unless it forms in so many rounds; FOREVER for any
    Starts *starts;          // or NULL
    const char *const *vary; // each is KEY=A,B,C
    size_t vary_count;
    const char *program;       // the sweep's own, or NULL
    const char *const *versus; // commands to compare with that, or with the algorithm
    size_t versus_count;
} PlanOptions;

typedef struct {
    Cell *cells;
    size_t count;
    Document document; // that they point into
    Notes notes;
} SweepPlan;

// Free the plan even after a failure.
bool sweep_plan_make(const ScenarioSource *source, const PlanOptions *options, SweepPlan *plan,
                     Error *error);
void sweep_plan_free(SweepPlan *plan);
