#include "scheduler/job/sweep_job.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/input/fields.h"
#include "scheduler/job/decider_flags.h"
#include "scheduler/job/scenario_flags.h"
#include "scheduler/job/start_flags.h"

// In each cell, so that a size_t can number the runs of all.
static const size_t MOST_RUNS = SIZE_MAX > UINT32_MAX ? (size_t)1000000000000 : 400000;

const Flag SWEEP_FLAGS[] = {
    {"--runs", "K",
     "For each combination (default 1000), or for each start of --starts or --lattice (default 1)"},
    {"--vary", "KEY=A,B,C",
     "Any key that takes a number or a word, such as algorithm or script.0.sigma; may be repeated"},
    {"--versus", "COMMAND", "A program to compare, from the same starts; may be repeated"},
    {"--within", "R", "A run fails unless it forms within R rounds"},
    FLAG_TIMEOUT,
    FLAG_SHOW_STDERR,
    FLAG_WHY,
    FLAG_THREADS,
    {"--csv", "FILE", "Write a row for each run"},
    FLAG_TABLE,
    {"--traces", "FOLDER", "Keep the trace of each run"},
    {"--failures", "FOLDER",
     "Where failures are saved, shrunk (default sweep-failures); \"\" for nowhere"},
    FLAG_JSON,
    {NULL, NULL, NULL}};

static bool read_options(const Arguments *arguments, Starts *starts, Sweep *sweep, Error *error) {
    const char *failures = flag_text(arguments, "--failures");
    *sweep = (Sweep){.starts = starts->next ? starts : NULL,
                     .runs = starts->next ? 1 : 1000,
                     .traces = flag_text(arguments, "--traces"),
                     .failures = failures ? failures : "sweep-failures"};
    sweep->failures = sweep->failures[0] ? sweep->failures : NULL;
    return field_whole(flag_node(arguments, "--runs"), "it", 1, MOST_RUNS, &sweep->runs, error) &&
           threads_from(arguments, &sweep->threads, error) &&
           decider_options_from(arguments, &sweep->decider, error) &&
           shard_from(arguments, &sweep->shard, &sweep->shards, error);
}

static bool make_plan(const Arguments *arguments, Sweep *sweep, SweepPlan *plan, Error *error) {
    Override overrides[MOST_KEYS];
    ScenarioSource source;
    PlanOptions options = {
        .within = FOREVER, .starts = sweep->starts, .program = decider_name(&sweep->decider)};
    const char **vary = flag_texts(arguments, "--vary", &options.vary_count);
    const char **versus = flag_texts(arguments, "--versus", &options.versus_count);
    options.vary = vary;
    options.versus = versus;
    bool ok = source_from(arguments_file(arguments), arguments, overrides, &source, error) &&
              field_whole(flag_node(arguments, "--within"), "it", 0, MAX_ROUNDS, &options.within,
                          error) &&
              sweep_plan_make(&source, &options, plan, error);
    sweep->cells = plan->cells;
    sweep->cell_count = plan->count;
    free(vary);
    free(versus);
    return ok;
}

bool sweep_job_prepare(SweepJob *self, const Arguments *arguments, Error *error) {
    const char *csv = flag_text(arguments, "--csv");
    *self = (SweepJob){0};
    return starts_from(arguments, &self->starts, error) &&
           read_options(arguments, &self->starts, &self->sweep, error) &&
           make_plan(arguments, &self->sweep, &self->plan, error) &&
           (!csv || (check_output(csv, arguments, &self->plan.cells->base.scenario, error) &&
                     output_open(&self->csv, csv, error)));
}

bool sweep_job_run(SweepJob *self, const Arguments *arguments, Error *error) {
    arguments_warn(arguments, &self->plan.notes);
    self->sweep.csv = self->csv.file;
    bool ok = sweep_run(&self->sweep, &self->totals, error);
    self->has_results = ok || error->status >= STATUS_CANCELLED;
    self->totals.shard = ok ? self->totals.shard : 0;
    return (!self->has_results || !self->csv.file || output_commit(&self->csv, error)) && ok;
}

void sweep_job_free(SweepJob *self) {
    output_abandon(&self->csv);
    sweep_plan_free(&self->plan);
    starts_close(&self->starts);
    free(self->totals.cells);
}
