// scheduler test
#include "common/bounds.h"
#include "common/cores.h"
#include "common/log.h"
#include "common/memory.h"
#include "scheduler/cli/command.h"
#include "scheduler/cli/launch_flags.h"
#include "scheduler/cli/paired_flags.h"
#include "scheduler/input/fields.h"
#include "scheduler/job/scenario_flags.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/output/output.h"
#include "scheduler/report/console.h"
#include "scheduler/suite/discovery.h"
#include "scheduler/suite/junit.h"
#include "scheduler/suite/runner.h"

static const Flag FLAGS[] = {
    {"--junit", "FILE", "Write a report in JUnit's XML"},
    {"--seeds", "1-100", "Run each file once with each of these seeds"},
    {"--artifacts", "FOLDER", "Keep a trace and a player there for each failure"},
    {"--jobs", "J", "Tests at once (default: one for each core; 1 with --listen or --no-spawn)"},
    {NULL, NULL, NULL}};

extern const Command TEST_COMMAND;

// All but the suite's own.
static const FlagGroup *const RUN_GROUPS = &TEST_COMMAND.groups[1];

// They go to `scheduler run` as they came.
static void pass_flags_on(const Arguments *arguments, TestFile *file) {
    for (const FlagGroup *group = RUN_GROUPS; group->flags; group++) {
        for (const Flag *flag = group->flags; flag->name; flag++) {
            size_t count = 0;
            const char **values = flag_texts(arguments, flag->name, &count);
            for (size_t i = 0; i < count; i++) {
                file->flags = grow(file->flags, file->flag_count, sizeof(char *));
                file->flags[file->flag_count++] = flag->value
                                                      ? format_text("%s=%s", flag->name, values[i])
                                                      : copy_text(flag->name);
            }
            free(values);
        }
    }
}

static TestState inspect(void *context, TestFile *file, Scenario *scenario, Error *why) {
    Arguments *arguments = context;
    size_t common = arguments->flags.root->count;
    Override overrides[MOST_KEYS];
    ScenarioSource source;
    LaunchOptions launch;
    bool ok = paired_flags_add(file->path, RUN_GROUPS, arguments, why) &&
              launch_options_from(arguments, MODE_SPAWN, &launch, why) &&
              source_from(file->path, arguments, overrides, &source, why);
    TestState state = ok ? test_inspect(&source, &launch, scenario, why) : TEST_ERROR;
    pass_flags_on(arguments, file);
    arguments->flags.root->count = common; // the next file has its own
    return state;
}

static bool read_jobs(const Arguments *arguments, const LaunchOptions *launch, size_t *jobs,
                      Error *error) {
    bool has_one_address = launch->listen || launch->mode == MODE_NO_SPAWN;
    *jobs = has_one_address ? 1 : usable_cores();
    return field_whole(flag_node(arguments, "--jobs"), "it", 1, MAX_THREADS, jobs, error) &&
           (*jobs == 1 || !has_one_address ||
            bad_input(error, "--jobs: only one test at a time can listen on one address"));
}

static bool read_seeds(const Arguments *arguments, Seeds *seeds, Error *error) {
    const char *text = flag_text(arguments, "--seeds");
    if (text && flag_given(arguments, "--seed")) {
        return bad_input(error, "give --seed or --seeds, not both");
    }
    return !text || seeds_parse(text, seeds, error) || error_within(error, "--seeds");
}

static bool check_report(const char *path, const Suite *suite, Error *error) {
    if (has_scenario_ending(path)) {
        return bad_input(error, "--junit takes the name of the report, and %s is a scenario's",
                         path);
    }
    bool ok = output_check(path, error);
    for (size_t i = 0; ok && i < suite->file_count; i++) {
        ok = output_check_distinct(path, suite->files[i].path, error);
    }
    return ok;
}

static bool prepare(Arguments *arguments, Suite *suite, RunnerOptions *options, Error *error) {
    const char *report = flag_text(arguments, "--junit");
    Override overrides[MOST_KEYS];
    ScenarioSource source;
    LaunchOptions launch;
    Seeds seeds = {0};
    bool ok = launch_options_from(arguments, MODE_SPAWN, &launch, error) &&
              source_from(NULL, arguments, overrides, &source, error) &&
              read_jobs(arguments, &launch, &options->jobs, error) &&
              read_seeds(arguments, &seeds, error);
    if (ok) {
        suite_discover(suite, arguments->words, arguments->word_count, inspect, arguments);
    }
    // The folder comes first, since the report may go into it.
    ok = ok && suite_make_tests(suite, &seeds, error) &&
         (!options->artifacts || output_make_folder(options->artifacts, error)) &&
         (!report || check_report(report, suite, error));
    if (ok && launch.mode == MODE_NO_SPAWN) {
        log_line("each test waits for its robots; start them with `robotd --stay`");
    }
    free(seeds.values);
    return ok;
}

static int run_and_report(Suite *suite, const RunnerOptions *options, const char *report) {
    Error error;
    interrupt_install();
    bool whole = suite_run(suite, options, &error);
    int status = whole ? (int)suite_status(suite) : error_report(&error);
    if (status == STATUS_BAD_INPUT) {
        log_line("%s", suite->count ? "no test could be run"
                                    : "found no tests: a folder's are its .yaml and .yml files");
    }
    return !report || junit_write(suite, report, &error) ? status : error_report(&error);
}

static int test_command(Arguments *arguments) {
    Suite suite = {0};
    RunnerOptions options = {.artifacts = flag_text(arguments, "--artifacts"),
                             .shows_logs = flag_given(arguments, "--show-stderr")};
    Error error;
    int status = prepare(arguments, &suite, &options, &error)
                     ? run_and_report(&suite, &options, flag_text(arguments, "--junit"))
                     : error_report(&error);
    suite_free(&suite);
    return status;
}

const Command TEST_COMMAND = {
    .name = "test",
    .words = "FILE|FOLDER...",
    .fewest_words = 1,
    .most_words = SIZE_MAX,
    .summary = "Run scenarios as tests, several at once, with one report",
    .details = "A test passes if `scheduler run` would exit with 0. A folder stands for every "
               ".yaml and .yml file below it. NAME.flags, beside NAME.yaml, may give that test its "
               "commands and files, such as `--program ./mine.py`, one flag a line. A file is "
               "skipped if it needs a --program or a --judge that is not given, or processes under "
               "--in-process.\n\n"
               "Exit status: 0 all that ran passed; 1 a test failed or was an error; 2 bad usage, "
               "or no test could be run; 3 the report could not be written; 128 + N interrupted "
               "by signal N.",
    .groups = {{"The suite:", FLAGS}, LAUNCH_GROUP, SCENARIO_GROUP, MODEL_GROUP, TABLE_GROUP},
    .run = test_command};
