#include "scheduler/job/search_job.h"

#include "common/memory.h"
#include "scheduler/input/fields.h"
#include "scheduler/job/decider_flags.h"
#include "scheduler/job/judge_flags.h"
#include "scheduler/job/scenario_flags.h"
#include "scheduler/scenario/save.h"
#include "scheduler/search/explore.h"
#include "scheduler/search/report.h"

const Flag SEARCH_FLAGS[] = {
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
    FLAG_TIMEOUT,
    FLAG_SHOW_STDERR,
    FLAG_WHY,
    FLAG_THREADS,
    FLAG_JSON,
    {NULL, NULL, NULL}};

enum { USUAL_MEGABYTES = 1024 };
enum { MOST_MEGABYTES = SIZE_MAX > UINT32_MAX ? 1 << 20 : 2047 };
// Enough to show whether a built-in algorithm goes by its frame, at little cost to a large search.
enum { BUILT_IN_STATES_IN_ALL_FRAMES = 512 };

static bool read_options(const Arguments *arguments, Search *search, Error *error) {
    size_t megabytes = USUAL_MEGABYTES;
    *search = (Search){.skips_unsolvable = flag_given(arguments, "--skip-unsolvable"),
                       .tries_all_orders = flag_given(arguments, "--all-orders"),
                       .tried_frames = EXPLORED_FRAMES,
                       .states_in_all_frames =
                           own_algorithm(arguments) || flag_given(arguments, "--try-frames")
                               ? SIZE_MAX
                               : BUILT_IN_STATES_IN_ALL_FRAMES,
                       .most_states = NOWHERE - 1};
    bool ok = field_whole(flag_node(arguments, "--late-crashes"), "it", 0, MOST_SEARCHED_ROBOTS,
                          &search->late_crashes, error) &&
              field_whole(flag_node(arguments, "--max-states"), "it", 1, NOWHERE - 1,
                          &search->most_states, error) &&
              field_whole(flag_node(arguments, "--max-memory"), "it", RESERVED_MEGABYTES + 1,
                          MOST_MEGABYTES, &megabytes, error) &&
              field_whole(flag_node(arguments, "--try-frames"), "it", 1, MOST_TRIED_FRAMES,
                          &search->tried_frames, error) &&
              threads_from(arguments, &search->threads, error) &&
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

bool search_job_prepare(SearchJob *self, const Arguments *arguments, Error *error) {
    const char *path = flag_text(arguments, "--counter-example");
    *self = (SearchJob){0};
    if (!read_options(arguments, &self->search, error) ||
        !scenario_load(arguments_file(arguments), arguments, &self->scenario, error)) {
        return false;
    }
    leave_room_for_crashes(&self->scenario, self->search.late_crashes);
    self->search.scenario = &self->scenario;
    return search_check(&self->search, error) &&
           (!path || check_output(path, arguments, &self->scenario, error));
}

static bool save(const Search *search, const Finding *finding, const char *file, Error *error) {
    char *comment = report_comment(search, finding);
    bool ok = scenario_save(&finding->example.scenario, comment, file, error);
    free(comment);
    return ok;
}

bool search_job_run(SearchJob *self, const Arguments *arguments, Error *error) {
    warn_of_broken_assumptions(arguments, &self->scenario);
    self->searched = search_run(&self->search, &self->finding, error);
    const char *file =
        self->finding.example.present ? flag_text(arguments, "--counter-example") : NULL;
    bool ok = self->searched && (!file || save(&self->search, &self->finding, file, error));
    self->saved = ok ? file : NULL;
    return ok;
}

Status search_job_status(const SearchJob *self) {
    static const Status STATUSES[] = {STATUS_OK, STATUS_NOT_FORMED, STATUS_UNDECIDED};
    return STATUSES[finding_verdict(&self->finding)];
}

void search_job_free(SearchJob *self) {
    counter_example_free(&self->finding.example);
    scenario_free(&self->scenario);
}
