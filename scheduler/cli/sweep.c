// scheduler sweep
#include "common/bounds.h"
#include "common/cores.h"
#include "common/log.h"
#include "common/memory.h"
#include "scheduler/cli/launch_flags.h"
#include "scheduler/cli/picture_flags.h"
#include "scheduler/cli/scenario_flags.h"
#include "scheduler/cli/start_flags.h"
#include "scheduler/input/fields.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/output/output.h"
#include "scheduler/report/sweep_table.h"
#include "scheduler/sweep/plan.h"

#include <string.h>
#include <unistd.h>

// In each cell, so that a size_t can number the runs of all.
static const size_t MOST_RUNS = SIZE_MAX > UINT32_MAX ? (size_t)1000000000000 : 400000;

static const Flag FLAGS[] = {
    {"--runs", "K",
     "For each combination (default 1000), or for each start of --starts or --lattice (default 1)"},
    {"--vary", "KEY=A,B,C",
     "Any key that takes a number or a word, such as algorithm or script.0.sigma; may be repeated"},
    {"--versus", "COMMAND", "A program to compare, from the same starts; may be repeated"},
    {"--within", "R", "A run fails unless it forms within R rounds"},
    {"--timeout", "SECONDS", "How long a --program or a --judge may take to answer (default 10)"},
    FLAG_SHOW_STDERR,
    {"--threads", "T", "(default: one for each core)"},
    {"--csv", "FILE", "Write a row for each run"},
    FLAG_TABLE,
    {"--traces", "FOLDER", "Keep the trace of each run"},
    {"--failures", "FOLDER",
     "Where failures are saved, shrunk (default sweep-failures); \"\" for nowhere"},
    FLAG_JSON,
    {NULL, NULL, NULL}};

static void show_progress(void *context, const Totals *totals, size_t done, size_t jobs) {
    enum { BAR_WIDTH = 40 };
    (void)context;
    if (jobs == 0) {
        fprintf(stderr, "\r%zu runs, %zu failed\033[K", done, totals_sum(totals).failures);
        return;
    }
    char bar[BAR_WIDTH + 1] = "";
    for (size_t i = 0; i < BAR_WIDTH; i++) {
        bar[i] = i * jobs < done * BAR_WIDTH ? '#' : '.';
    }
    fprintf(stderr, "\r[%s] %zu of %zu, %zu failed, %.0f s left\033[K", bar, done, jobs,
            totals_sum(totals).failures, totals->seconds * (double)(jobs - done) / (double)done);
}

static bool read_options(const Arguments *arguments, Starts *starts, Sweep *sweep, Error *error) {
    const char *failures = flag_text(arguments, "--failures");
    *sweep = (Sweep){.starts = starts->next ? starts : NULL,
                     .runs = starts->next ? 1 : 1000,
                     .traces = flag_text(arguments, "--traces"),
                     .threads = usable_cores(),
                     .failures = failures ? failures : "sweep-failures",
                     .on_progress = isatty(STDERR_FILENO) ? show_progress : NULL};
    sweep->failures = sweep->failures[0] ? sweep->failures : NULL;
    return field_whole(flag_node(arguments, "--runs"), "it", 1, MOST_RUNS, &sweep->runs, error) &&
           field_whole(flag_node(arguments, "--threads"), "it", 1, MAX_THREADS, &sweep->threads,
                       error) &&
           decider_options_from(arguments, &sweep->decider, error) &&
           shard_from(arguments, &sweep->shard, &sweep->shards, error);
}

static bool make_plan(const Arguments *arguments, Sweep *sweep, SweepPlan *plan, Error *error) {
    Override overrides[MOST_KEYS];
    ScenarioSource source;
    PlanOptions options = {
        .within = FOREVER, .starts = sweep->starts, .program = sweep->decider.program};
    const char **vary = flag_texts(arguments, "--vary", &options.vary_count);
    const char **versus = flag_texts(arguments, "--versus", &options.versus_count);
    options.vary = vary;
    options.versus = versus;
    bool ok = source_from(arguments->word_count ? arguments->words[0] : NULL, arguments, overrides,
                          &source, error) &&
              field_whole(flag_node(arguments, "--within"), "it", 0, MAX_ROUNDS, &options.within,
                          error) &&
              sweep_plan_make(&source, &options, plan, error);
    sweep->cells = plan->cells;
    sweep->cell_count = plan->count;
    free(vary);
    free(versus);
    return ok;
}

static bool open_csv(const Arguments *arguments, const SweepPlan *plan, Output *csv, Error *error) {
    const char *path = flag_text(arguments, "--csv");
    return !path ||
           (output_check(path, error) &&
            output_check_distinct(path, arguments->word_count ? arguments->words[0] : NULL,
                                  error) &&
            output_check_distinct(path, plan->cells->base.scenario.positions_file, error) &&
            output_open(csv, path, error));
}

// A slip in the plot's flags should not cost a whole sweep.
static bool check_plots(const Arguments *arguments, const Sweep *sweep, Error *error) {
    Totals blank = totals_for(sweep);
    bool ok = plots_check(arguments, &blank, error);
    free(blank.cells);
    return ok;
}

static int sweep_command(Arguments *arguments) {
    Starts starts;
    Sweep sweep;
    SweepPlan plan = {0};
    Output csv = {0};
    Totals totals = {0};
    Error error;
    bool ok = starts_from(arguments, &starts, &error) &&
              read_options(arguments, &starts, &sweep, &error) &&
              make_plan(arguments, &sweep, &plan, &error) &&
              check_plots(arguments, &sweep, &error) && open_csv(arguments, &plan, &csv, &error);
    if (ok) {
        notes_log(&plan.notes);
        interrupt_install();
        sweep.csv = csv.file;
        ok = sweep_run(&sweep, &totals, &error);
        fputs(sweep.on_progress ? "\r\033[K" : "", stderr);
    }
    // What was done before an interrupt is still worth having.
    bool has_results = ok || (totals.cells && error.status > STATUS_SIGNAL);
    totals.shard = ok ? totals.shard : 0;
    int status = has_results ? totals_report(&totals, flag_given(arguments, "--json")) : STATUS_OK;
    if (status == STATUS_NOT_FORMED && sweep.failures) {
        log_line("the failures are saved in %s", sweep.failures);
    }
    ok = (!has_results || !csv.file || output_commit(&csv, &error)) && ok;
    ok = (!has_results || plots_write(arguments, &totals, &error)) && ok;
    output_abandon(&csv);
    sweep_plan_free(&plan);
    starts_close(&starts);
    free(totals.cells);
    return ok ? status : error_report(&error);
}

const Command SWEEP_COMMAND = {
    "sweep",
    "[SCENARIO.yaml]",
    0,
    1,
    "Run many starts in-process, on every core",
    "--robots, --faults, --layout, --algorithm, --max-rounds, --frames, --epsilon and the model's "
    "flags take lists here, such "
    "as 11,20-100:10 or ssync,async. A run fails if it misses the scenario's `expect` or, with "
    "none, does not meet a goal that can be met.\n\n"
    "Exit status: 0 no run failed; 1 some did.",
    {{"The sweep:", FLAGS}, START_GROUP, PLOT_GROUP, SCENARIO_GROUP, MODEL_GROUP, TABLE_GROUP},
    sweep_command};
