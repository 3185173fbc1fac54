// scheduler run
#include "common/memory.h"
#include "scheduler/cli/client_flags.h"
#include "scheduler/cli/launch_flags.h"
#include "scheduler/cli/session.h"
#include "scheduler/job/run_job.h"
#include "scheduler/job/scenario_flags.h"
#include "scheduler/output/output.h"
#include "scheduler/render/render.h"

static const Flag OUTPUT_FLAGS[] = {
    FLAG_TRACE,
    {"--render", "FILE", "Also write an .svg, .pdf, .png, .html or .csv file; may be repeated"},
    FLAG_RESUME,
    FLAG_JSON,
    {"--quiet", NULL, "Print only warnings and the summary"},
    {"--count-robots", NULL, "Check the input, print n and stop: for launching that many robots"},
    {NULL, NULL, NULL},
};

static const Flag CONTROL_FLAGS[] = {
    {"--paused", NULL, "Play no round until `scheduler ctl` says so"},
    {"--stay", NULL, "Stay up at the end, for more faults, until `scheduler ctl stop`"},
    {"--control", "PATH", "The control socket (default: in a private folder, where ctl finds it)"},
    {"--view", NULL, "Show the run in a browser, where you can be its adversary; implies --stay"},
    FLAG_PAGE_PORT,
    FLAG_IN_CONTAINER,
    FLAG_NO_OPEN,
    {NULL, NULL, NULL},
};

static bool check_renders(const SessionOptions *options, const char *live, const Scenario *scenario,
                          Error *error) {
    for (size_t i = 0; i < options->render_count; i++) {
        const char *path = options->renders[i];
        if (!render_check(path, error) || !output_check_distinct(path, live, error) ||
            !scenario_check_output(scenario, path, error) ||
            !output_check_distinct(path, options->trace, error)) {
            return false;
        }
    }
    return true;
}

// A resumed run's end record is written anew. If it had finished, that is all there is to do.
static int play(const Arguments *arguments, SessionOptions *options) {
    RunJob job;
    Error error;
    bool ok = run_job_prepare(&job, arguments, &error);
    options->trace = job.trace;
    options->resumed = job.resumed;
    options->keep = job.past.whole;
    ok = ok && check_renders(options, arguments_file(arguments), &job.past.scenario, &error);
    if (ok && !job.resumed) {
        options->fresh = &job.past.scenario;
        warn_of_broken_assumptions(arguments, options->fresh);
    }
    int status = ok ? session_play(&job.past.run, options) : error_report(&error);
    options->fresh = NULL;
    run_job_free(&job);
    return status;
}

static bool take_page(const Arguments *arguments, LivePageOptions *page, SessionOptions *options,
                      Error *error) {
    const char *stray = flag_given(arguments, "--no-open") ? "--no-open" : NULL;
    stray = flag_given(arguments, "--view-port") ? "--view-port" : stray;
    stray = flag_given(arguments, "--view-in-container") ? "--view-in-container" : stray;
    if (!flag_given(arguments, "--view")) {
        return !stray || bad_input(error, "%s needs --view", stray);
    }
    options->page = page;
    options->stay = true;
    return live_page_options_from(arguments, page, error);
}

static int run_command(Arguments *arguments) {
    SessionOptions options = {.control = flag_text(arguments, "--control"),
                              .paused = flag_given(arguments, "--paused"),
                              .stay = flag_given(arguments, "--stay"),
                              .json = flag_given(arguments, "--json"),
                              .quiet = flag_given(arguments, "--quiet"),
                              .count_only = flag_given(arguments, "--count-robots")};
    Error error;
    LivePageOptions page;
    if (!take_page(arguments, &page, &options, &error) ||
        !launch_options_from(arguments, MODE_SPAWN, &options.launch, &error)) {
        return error_report(&error);
    }
    options.renders = flag_texts(arguments, "--render", &options.render_count);
    int status = play(arguments, &options);
    free(options.renders);
    return status;
}

const Command RUN_COMMAND = {
    "run",
    "[SCENARIO.yaml]",
    0,
    1,
    "Run a swarm, with one robotd process for each robot",
    "Exit status: 0 the pattern formed, or the run met its `expect`; 1 it did not; 2 bad usage or "
    "input, and nothing was started; 3 the run itself broke; 128 + N interrupted by signal N.",
    {SCENARIO_GROUP,
     MODEL_GROUP,
     {"Output:", OUTPUT_FLAGS},
     LAUNCH_GROUP,
     {"Live control:", CONTROL_FLAGS},
     TABLE_GROUP},
    run_command};
