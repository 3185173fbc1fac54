// scheduler search
#include "common/clock.h"
#include "scheduler/cli/command.h"
#include "scheduler/job/scenario_flags.h"
#include "scheduler/job/search_job.h"
#include "scheduler/job/start_flags.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/report/console.h"
#include "scheduler/search/report.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

static bool has_shown_progress;

// A terminal gets one line that is rewritten, and a log gets a line now and then.
static void show_progress(void *context, const SearchProgress *progress) {
    (void)context;
    static double began;
    static double shown;
    double now = clock_seconds();
    if (began == 0) {
        began = shown = now;
    }
    if (now - shown < 0.25) {
        return;
    }
    bool terminal = isatty(STDERR_FILENO);
    if (terminal || now - shown >= (shown == began ? 1 : 10)) {
        fputs(terminal ? "\r" : "", stderr);
        if (progress->starts) {
            fprintf(stderr, "%" PRIu64 " starts done, ", progress->starts);
        }
        fprintf(stderr, "%zu states, %zu of them waiting, depth %zu, %zu MB, %.0f s%s",
                progress->states, progress->states - progress->expanded, progress->depth,
                progress->bytes >> 20, now - began, terminal ? "\033[K" : "\n");
        has_shown_progress = terminal;
        shown = now;
    }
}

static int search_and_report(const Arguments *arguments, SearchJob *job) {
    Error error;
    interrupt_install();
    job->search.on_progress = show_progress;
    bool ok = search_job_run(job, arguments, &error);
    if (has_shown_progress) {
        fputs("\r\033[K", stderr);
    }
    json_t *summary = flag_given(arguments, "--json") ? search_job_summary(job, &error) : NULL;
    if (summary) {
        json_print_line(summary);
    } else if (job->searched) {
        char *text = report_text(&job->search, &job->finding, job->saved);
        fputs(text, stdout);
        free(text);
    }
    return ok ? (int)search_job_status(job) : error_report(&error);
}

static int search_command(Arguments *arguments) {
    SearchJob job;
    Error error;
    int status = search_job_prepare(&job, arguments, &error) ? search_and_report(arguments, &job)
                                                             : error_report(&error);
    search_job_free(&job);
    return status;
}

const Command SEARCH_COMMAND = {
    "search",
    "[SCENARIO.yaml]",
    0,
    1,
    "Try every schedule from one start or many, and find one that fails",
    "The adversary chooses who steps and, with --delta, whose move is stopped, so --turns, "
    "--activation, --max-idle, --stop and --max-rounds have no say.\n\n"
    "Exit status: 0 holds; 1 fails; 4 undecided, which is never a pass; 2 bad usage or input; 3 "
    "the program or the judge broke, or answered in two ways, or --symmetric is false.",
    {{"The search:", SEARCH_FLAGS}, START_GROUP, SCENARIO_GROUP, MODEL_GROUP, TABLE_GROUP},
    search_command};
