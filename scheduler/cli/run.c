// scheduler run
#include "common/memory.h"
#include "scheduler/cli/client_flags.h"
#include "scheduler/cli/judge_flags.h"
#include "scheduler/cli/launch_flags.h"
#include "scheduler/cli/scenario_flags.h"
#include "scheduler/cli/session.h"
#include "scheduler/output/output.h"
#include "scheduler/render/render.h"
#include "scheduler/trace/resume.h"

static const Flag OUTPUT_FLAGS[] = {
    {"--trace", "FILE", "Write every round as JSON Lines; - is standard output"},
    {"--render", "FILE", "Also write an .svg, .pdf, .png, .html or .csv file; may be repeated"},
    {"--resume", "TRACE", "Go on from the last whole round of this trace, and add to it"},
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
    FLAG_NO_OPEN,
    {NULL, NULL, NULL},
};

static bool check_outputs(const SessionOptions *options, const char *live, const Scenario *scenario,
                          Error *error) {
    const char *trace = options->trace;
    if (trace && strcmp(trace, "-") == 0) {
        if (options->json || options->resumed) {
            return bad_input(error, "%s",
                             options->json ? "--json and --trace - both want standard output"
                                           : "--resume needs a file that it can add to");
        }
    } else if (trace && !(output_check(trace, error) && output_check_distinct(trace, live, error) &&
                          output_check_distinct(trace, scenario->positions_file, error))) {
        return false;
    }
    for (size_t i = 0; i < options->render_count; i++) {
        const char *path = options->renders[i];
        if (!render_check(path, error) || !output_check_distinct(path, live, error) ||
            !output_check_distinct(path, scenario->positions_file, error) ||
            !output_check_distinct(path, trace, error)) {
            return false;
        }
    }
    return true;
}

static int start_afresh(const Arguments *arguments, SessionOptions *options) {
    const char *path = arguments->word_count ? arguments->words[0] : NULL;
    Scenario scenario;
    Error error;
    if (!scenario_load(path, arguments, &scenario, &error) ||
        !check_outputs(options, path, &scenario, &error)) {
        scenario_free(&scenario);
        return error_report(&error);
    }
    warn_of_broken_assumptions(&scenario);
    Run run = run_new(&scenario);
    options->fresh = &scenario;
    int status = session_play(&run, options);
    options->fresh = NULL;
    run_free(&run);
    scenario_free(&scenario);
    return status;
}

static bool check_resume(const Arguments *arguments, Error *error) {
    const char *extra = arguments->word_count ? "a scenario" : first_scenario_flag(arguments);
    extra = !extra && flag_given(arguments, "--trace") ? "--trace" : extra;
    return !extra || bad_input(error,
                               "--resume takes the scenario from the trace and adds to that file, "
                               "so %s cannot go with it",
                               extra);
}

// Any end record is written anew. For a run that had finished, that is all there is to do.
static int resume(const Arguments *arguments, SessionOptions *options) {
    Playback playback = {0};
    UsersJudge judge;
    Error error;
    options->trace = flag_text(arguments, "--resume");
    options->resumed = true;
    bool ok = check_resume(arguments, &error) && judge_from(arguments, &judge, &error) &&
              check_outputs(options, NULL, &playback.scenario, &error) &&
              playback_open(&playback, options->trace, &error) &&
              resume_trace(&playback, options->launch.mode == MODE_NO_SPAWN, &judge, &error);
    options->keep = playback.whole;
    int status = ok ? session_play(&playback.run, options) : error_report(&error);
    playback_close(&playback);
    return status;
}

static bool take_page(const Arguments *arguments, LivePageOptions *page, SessionOptions *options,
                      Error *error) {
    const char *stray = flag_given(arguments, "--no-open") ? "--no-open" : NULL;
    stray = flag_given(arguments, "--view-port") ? "--view-port" : stray;
    if (!flag_given(arguments, "--view")) {
        return !stray || bad_input(error, "%s needs --view", stray);
    }
    options->page = page;
    options->stay = true;
    return live_page_options_from(arguments, page, error);
}

static int run_command(Arguments *arguments) {
    SessionOptions options = {.trace = flag_text(arguments, "--trace"),
                              .control = flag_text(arguments, "--control"),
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
    int status = flag_given(arguments, "--resume") ? resume(arguments, &options)
                                                   : start_afresh(arguments, &options);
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
