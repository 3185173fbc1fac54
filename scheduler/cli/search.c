// scheduler search
#include "common/bounds.h"
#include "common/clock.h"
#include "common/cores.h"
#include "common/memory.h"
#include "scheduler/cli/judge_flags.h"
#include "scheduler/cli/launch_flags.h"
#include "scheduler/cli/scenario_flags.h"
#include "scheduler/input/fields.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/output/json_text.h"
#include "scheduler/output/output.h"
#include "scheduler/scenario/save.h"
#include "scheduler/search/explore.h"
#include "scheduler/search/report.h"

#include <unistd.h>

static const Flag FLAGS[] = {
    {"--late-crashes", "K", "The adversary may also crash up to K robots, in any rounds"},
    {"--skip-unsolvable", NULL,
     "Leave out late crashes after which no algorithm could meet the goal"},
    FLAG_SYMMETRIC,
    {"--counter-example", "FILE", "Save a failure, or the longest unfinished run, as a scenario"},
    {"--max-states", "N", "Give up at N states (default: when the memory is used)"},
    {"--max-memory", "MB", "Give up rather than use more, not counting a --program (default 1024)"},
    {"--try-frames", "K",
     "Before `holds`, put each look in K frames and orders at least (default: from 15 to 4096, as "
     "the "
     "search can afford; for a built-in algorithm, 1 after the first 512 states)"},
    {"--all-orders", NULL, "Also try the orders of steps that are known to lead to the same"},
    {"--timeout", "SECONDS", "How long a --program or a --judge may take to answer (default 10)"},
    FLAG_SHOW_STDERR,
    {"--threads", "T", "(default: one for each core)"},
    FLAG_JSON,
    {NULL, NULL, NULL}};

enum { USUAL_MEGABYTES = 1024 };
enum { MOST_MEGABYTES = SIZE_MAX > UINT32_MAX ? 1 << 20 : 2047 };
// Enough to show whether a built-in algorithm goes by its frame, at little cost to a large search.
enum { BUILT_IN_STATES_IN_ALL_FRAMES = 512 };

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
        fprintf(stderr, "%s%zu states, %zu of them waiting, depth %zu, %zu MB, %.0f s%s",
                terminal ? "\r" : "", progress->states, progress->states - progress->expanded,
                progress->depth, progress->bytes >> 20, now - began, terminal ? "\033[K" : "\n");
        has_shown_progress = terminal;
        shown = now;
    }
}

static bool read_options(const Arguments *arguments, Search *search, Error *error) {
    size_t megabytes = USUAL_MEGABYTES;
    *search = (Search){.skips_unsolvable = flag_given(arguments, "--skip-unsolvable"),
                       .tries_all_orders = flag_given(arguments, "--all-orders"),
                       .tried_frames = EXPLORED_FRAMES,
                       .states_in_all_frames = flag_given(arguments, "--program") ||
                                                       flag_given(arguments, "--try-frames")
                                                   ? SIZE_MAX
                                                   : BUILT_IN_STATES_IN_ALL_FRAMES,
                       .most_states = NOWHERE - 1,
                       .threads = usable_cores(),
                       .on_progress = show_progress};
    bool ok = field_whole(flag_node(arguments, "--late-crashes"), "it", 0, MOST_SEARCHED_ROBOTS,
                          &search->late_crashes, error) &&
              field_whole(flag_node(arguments, "--max-states"), "it", 1, NOWHERE - 1,
                          &search->most_states, error) &&
              field_whole(flag_node(arguments, "--max-memory"), "it", RESERVED_MEGABYTES + 1,
                          MOST_MEGABYTES, &megabytes, error) &&
              field_whole(flag_node(arguments, "--try-frames"), "it", 1, MOST_TRIED_FRAMES,
                          &search->tried_frames, error) &&
              field_whole(flag_node(arguments, "--threads"), "it", 1, MAX_THREADS, &search->threads,
                          error) &&
              decider_options_from(arguments, &search->decider, error);
    search->most_bytes = megabytes << 20;
    return ok;
}

// Crashes that nobody named are drawn so as to use up f, and the adversary's are part of f.
static void leave_room_for_crashes(Scenario *scenario, size_t late) {
    RobotList *crashed = &scenario->setup.crashed;
    if (scenario->crashes != CRASHES_GIVEN && late > 0) {
        crashed->count -= late < crashed->count ? late : crashed->count;
        scenario->crashes = CRASHES_GIVEN;
    }
}

static bool prepare(const Arguments *arguments, Search *search, Scenario *scenario, Error *error) {
    const char *source = arguments->word_count ? arguments->words[0] : NULL;
    const char *path = flag_text(arguments, "--counter-example");
    if (!read_options(arguments, search, error) ||
        !scenario_load(source, arguments, scenario, error)) {
        return false;
    }
    leave_room_for_crashes(scenario, search->late_crashes);
    search->scenario = scenario;
    return search_check(search, error) &&
           (!path || (output_check(path, error) && output_check_distinct(path, source, error) &&
                      output_check_distinct(path, scenario->positions_file, error)));
}

static bool save(const Search *search, const Finding *finding, const char *file, Error *error) {
    char *comment = report_comment(search, finding);
    bool ok = scenario_save(&finding->example.scenario, comment, file, error);
    free(comment);
    return ok;
}

static int search_and_report(const Arguments *arguments, const Search *search) {
    static const Status STATUSES[] = {STATUS_OK, STATUS_NOT_FORMED, STATUS_UNDECIDED};
    Finding finding;
    Error error;
    interrupt_install();
    bool searched = search_run(search, &finding, &error);
    if (has_shown_progress) {
        fputs("\r\033[K", stderr);
    }
    const char *file = finding.example.present ? flag_text(arguments, "--counter-example") : NULL;
    bool ok = searched && (!file || save(search, &finding, file, &error));
    if (flag_given(arguments, "--json")) {
        json_print_line(report_json(search, &finding, ok ? file : NULL));
    } else if (searched) {
        char *text = report_text(search, &finding, ok ? file : NULL);
        fputs(text, stdout);
        free(text);
    }
    counter_example_free(&finding.example);
    return ok ? (int)STATUSES[finding_verdict(&finding)] : error_report(&error);
}

static int search_command(Arguments *arguments) {
    Search search;
    Scenario scenario = {0};
    Error error;
    if (!prepare(arguments, &search, &scenario, &error)) {
        scenario_free(&scenario);
        return error_report(&error);
    }
    warn_of_broken_assumptions(&scenario);
    int status = search_and_report(arguments, &search);
    scenario_free(&scenario);
    return status;
}

const Command SEARCH_COMMAND = {
    "search",
    "[SCENARIO.yaml]",
    0,
    1,
    "Try every schedule from one start, and find one that fails",
    "The adversary chooses who steps and, with --delta, whose move is stopped, so --turns, "
    "--activation, --max-idle, --stop and --max-rounds have no say.\n\n"
    "Exit status: 0 holds; 1 fails; 4 undecided, which is never a pass; 2 bad usage or input; 3 "
    "the program or the judge broke, or answered in two ways, or --symmetric is false.",
    {{"The search:", FLAGS}, SCENARIO_GROUP, MODEL_GROUP, TABLE_GROUP},
    search_command};
