#include "scheduler/job/search_job.h"

#include "common/memory.h"
#include "scheduler/input/fields.h"
#include "scheduler/job/decider_flags.h"
#include "scheduler/job/judge_flags.h"
#include "scheduler/job/scenario_flags.h"
#include "scheduler/job/start_flags.h"
#include "scheduler/scenario/save.h"
#include "scheduler/search/explore.h"
#include "scheduler/search/report.h"
#include "scheduler/search/shards.h"

const Flag SEARCH_FLAGS[] = {
    {"--late-crashes", "K", "The adversary may also crash up to K robots, in any rounds"},
    {"--skip-unsolvable", NULL,
     "Leave out late crashes, and any of many starts, after which no algorithm could meet the "
     "goal"},
    {"--runs", "N", "N seeds, each with its own random start and `fixed` frames (default 1)"},
    {"--keep-going", NULL, "Go on after a start has failed, and count the starts by cause"},
    {"--failing-starts", "FILE",
     "Keep going, and list the starts that do not hold, as --starts reads them"},
    FLAG_SYMMETRIC,
    {"--counter-example", "FILE", "Save a failure, or the longest unfinished run, as a scenario"},
    {"--max-states", "N", "Give up a start at N states (default: when the memory is used)"},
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

enum { USUAL_MEGABYTES = 1024, MOST_SEEDS = 1000000000 };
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

static bool read_survey(SearchJob *self, const Arguments *arguments, Error *error) {
    static const char *const FLAGS[] = {"--starts", "--lattice",    "--runs",
                                        "--shard",  "--keep-going", "--failing-starts"};
    Survey *survey = &self->survey;
    self->search.survey = arguments->starts.next ? survey : NULL;
    for (size_t i = 0; i < LENGTH_OF(FLAGS); i++) {
        self->search.survey = flag_given(arguments, FLAGS[i]) ? survey : self->search.survey;
    }
    survey->keeps_going =
        flag_given(arguments, "--keep-going") || flag_given(arguments, "--failing-starts");
    bool ok = starts_from(arguments, &self->starts, error);
    survey->cases = (Cases){.base = &self->base,
                            .starts = self->starts.next ? &self->starts : NULL,
                            .runs = 1,
                            .late_crashes = self->search.late_crashes};
    return ok && shard_from(arguments, &survey->shard, &survey->shards, error) &&
           field_whole(flag_node(arguments, "--runs"), "it", 1, MOST_SEEDS, &survey->cases.runs,
                       error);
}

static bool load(SearchJob *self, const Arguments *arguments, Error *error) {
    Override overrides[MOST_KEYS];
    ScenarioSource source;
    Notes notes = {0};
    bool ok = source_from(arguments_file(arguments), arguments, overrides, &source, error) &&
              source_document(&source, &self->document, &notes, error);
    self->base = (StartBase){.root = self->document.root, .options = source.options};
    ok = ok && start_base_decode(&self->base, self->survey.cases.starts, &notes, error);
    if (ok) {
        arguments_warn(arguments, &notes);
    }
    notes_free(&notes);
    return ok;
}

// A lattice's crash sets are smaller too, and so it begins again.
static bool leave_room(SearchJob *self, Error *error) {
    Scenario *scenario = &self->base.scenario;
    CrashChoice choice = scenario->crashes;
    leave_room_for_crashes(scenario, self->search.late_crashes);
    scenario->crashes = self->search.survey ? choice : scenario->crashes;
    return starts_begin(self->survey.cases.starts, scenario, error);
}

bool search_job_prepare(SearchJob *self, const Arguments *arguments, Error *error) {
    const char *example = flag_text(arguments, "--counter-example");
    const char *list = flag_text(arguments, "--failing-starts");
    const Scenario *scenario = &self->base.scenario;
    *self = (SearchJob){0};
    if (!read_options(arguments, &self->search, error) || !read_survey(self, arguments, error) ||
        !load(self, arguments, error) || !leave_room(self, error)) {
        return false;
    }
    self->search.scenario = scenario;
    return search_check(&self->search, error) &&
           (!example || check_output(example, arguments, scenario, error)) &&
           (!list ||
            (check_output(list, arguments, scenario, error) &&
             output_check_distinct(list, example, error) && output_open(&self->list, list, error)));
}

// The report is then of the start that the finding is about.
static bool search_many(SearchJob *self, Error *error) {
    Survey *survey = &self->survey;
    survey->list = self->list.file;
    survey->fingerprint = shard_fingerprint(&self->search);
    bool ok = survey_run(survey, &self->search, &self->finding, error);
    self->search.scenario = survey->lead ? &survey->lead->scenario : self->search.scenario;
    return ok &&
           (survey->shards > 1 || survey->was_stopped || census_check(&survey->census, error));
}

static bool save(const Search *search, const Finding *finding, const char *file, Error *error) {
    char *comment = report_comment(search, finding);
    bool ok = scenario_save(&finding->example.scenario, comment, file, error);
    free(comment);
    return ok;
}

bool search_job_run(SearchJob *self, const Arguments *arguments, Error *error) {
    warn_of_broken_assumptions(arguments, self->search.scenario);
    self->searched = self->search.survey ? search_many(self, error)
                                         : search_run(&self->search, &self->finding, error);
    const char *file =
        self->finding.example.present ? flag_text(arguments, "--counter-example") : NULL;
    bool ok = self->searched && (!file || save(&self->search, &self->finding, file, error));
    self->saved = ok ? file : NULL;
    return ok && (!self->list.file || output_commit(&self->list, error));
}

json_t *search_job_summary(const SearchJob *self, const Error *error) {
    return self->searched || !self->search.survey || error->status != STATUS_BAD_INPUT
               ? report_json(&self->search, &self->finding, self->saved)
               : NULL;
}

Status search_job_status(const SearchJob *self) { return search_status(self->finding.cause); }

void search_job_free(SearchJob *self) {
    counter_example_free(&self->finding.example);
    output_abandon(&self->list);
    survey_free(&self->survey);
    scenario_free(&self->base.scenario);
    starts_close(&self->starts);
    document_free(&self->document);
}
