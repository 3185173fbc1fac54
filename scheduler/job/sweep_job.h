// A sweep as its flags ask for it.
#pragma once

#include "scheduler/job/arguments.h"
#include "scheduler/output/output.h"
#include "scheduler/sweep/plan.h"

// A front writes this file, as it does any plots.
#define FLAG_TABLE                                                                                 \
    {                                                                                              \
        "--table", "FILE",                                                                         \
            "Write the results as CSV, a row for each combination, with confidence intervals"      \
    }

extern const Flag SWEEP_FLAGS[];

typedef struct {
    Sweep sweep; // a front may add `on_progress`
    Starts starts;
    SweepPlan plan;
    Output csv;
    Totals totals;
    bool has_results; // what was done before an interrupt is still worth having
} SweepJob;

// The job must not be moved afterwards. Free it even after a failure.
bool sweep_job_prepare(SweepJob *self, const Arguments *arguments, Error *error);
void sweep_job_free(SweepJob *self);

// Gives the plan's warnings, sweeps, and writes the CSV file.
bool sweep_job_run(SweepJob *self, const Arguments *arguments, Error *error);
