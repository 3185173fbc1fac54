// scheduler sweep
#include "scheduler/cli/picture_flags.h"
#include "scheduler/job/scenario_flags.h"
#include "scheduler/job/start_flags.h"
#include "scheduler/job/sweep_job.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/report/sweep_table.h"

#include <stdlib.h>
#include <unistd.h>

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

// A slip in the plot's flags should not cost a whole sweep.
static bool check_plots(const Arguments *arguments, const Sweep *sweep, Error *error) {
    Totals blank = totals_for(sweep);
    bool ok = plots_check(arguments, &blank, error);
    free(blank.cells);
    return ok;
}

static int sweep_command(Arguments *arguments) {
    SweepJob job;
    Error error;
    bool ok =
        sweep_job_prepare(&job, arguments, &error) && check_plots(arguments, &job.sweep, &error);
    if (ok) {
        interrupt_install();
        job.sweep.on_progress = isatty(STDERR_FILENO) ? show_progress : NULL;
        ok = sweep_job_run(&job, arguments, &error);
        fputs(job.sweep.on_progress ? "\r\033[K" : "", stderr);
    }
    int status =
        job.has_results ? totals_report(&job.totals, flag_given(arguments, "--json")) : STATUS_OK;
    if (status == STATUS_NOT_FORMED && job.sweep.failures) {
        log_line("the failures are saved in %s", job.sweep.failures);
    }
    ok = (!job.has_results || plots_write(arguments, &job.totals, &error)) && ok;
    sweep_job_free(&job);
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
    {{"The sweep:", SWEEP_FLAGS},
     START_GROUP,
     PLOT_GROUP,
     SCENARIO_GROUP,
     MODEL_GROUP,
     TABLE_GROUP},
    sweep_command};
