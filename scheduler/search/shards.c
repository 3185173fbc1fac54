#include "scheduler/search/shards.h"

#include "common/memory.h"
#include "common/users_text.h"
#include "scheduler/output/json_text.h"
#include "scheduler/scenario/draw.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/search/tried.h"

#include <inttypes.h>
#include <string.h>

// So that any JSON reader keeps it whole.
static uint64_t shortened(uint64_t hash) { return hash >> 11; }

uint64_t shard_fingerprint(const Search *search) {
    const Scenario *scenario = search->scenario;
    const Survey *survey = search->survey;
    const char *program = search->decider.program;
    json_t *json = json_object();
    scenario_to_json(scenario, "robots", json);
    if (scenario->layout) {
        json_object_set_new(json, "robots", size_to_json(scenario->setup.count));
    }
    char *keys = json_text(json);
    char *all =
        format_text("%s %s %d %d %s %s %u %zu %d %d %zu %zu %zu %zu %zu %d", keys,
                    scenario->layout ? scenario->layout->name : "", (int)scenario->crashes,
                    scenario->any_lights, program ? program : "",
                    scenario->judge.name ? scenario->judge.name : "", scenario->judge.symmetries,
                    search->late_crashes, search->skips_unsolvable, search->tries_all_orders,
                    search->tried_frames, search->states_in_all_frames, search->most_states,
                    search->most_bytes, survey->cases.runs, survey->keeps_going);
    const Starts *starts = survey->cases.starts;
    uint64_t hash = hash_text(starts ? starts->hash : 0, all);
    free(all);
    free(keys);
    json_decref(json);
    return shortened(hash);
}

// Shards that told the starts apart in different ways would differ in the hash too.
json_t *shard_to_json(const Survey *survey) {
    const Cases *cases = &survey->cases;
    uint64_t hash = shortened(cases->starts ? cases->starts->hash : 0) ^ survey->distinct;
    return json_pack("{so so so so so}", "index", size_to_json(survey->shard), "of",
                     size_to_json(survey->shards), "fingerprint", size_to_json(survey->fingerprint),
                     "read", size_to_json(cases->has_ended ? cases->count : 0), "hash",
                     size_to_json(cases->has_ended ? hash : 0));
}

static bool read_number(const json_t *object, const char *key, uint64_t *number) {
    const json_t *json = json_object_get(object, key);
    *number = (uint64_t)json_integer_value(json);
    return json_is_integer(json) && json_integer_value(json) >= 0;
}

static bool read_cause(const json_t *summary, Cause *cause) {
    const char *word = json_member_text(summary, "cause");
    *cause = CAUSE_NONE;
    for (Cause each = 1; each < CAUSE_COUNT; each++) {
        *cause = CAUSES[each].in_search && !strcmp(CAUSES[each].in_search, word) ? each : *cause;
    }
    return strcmp(json_member_text(summary, "verdict"), VERDICTS[cause_verdict(*cause)]) == 0;
}

bool shard_from_json(json_t *summary, SearchShard *shard) {
    const json_t *own = json_object_get(summary, "shard");
    uint64_t index = 0;
    uint64_t count = 0;
    uint64_t worst = 0;
    *shard = (SearchShard){.summary = summary};
    bool ok = read_number(own, "index", &index) && read_number(own, "of", &count) && index >= 1 &&
              index <= count && count <= UINT32_MAX &&
              read_number(own, "fingerprint", &shard->fingerprint) &&
              read_number(own, "read", &shard->read) && read_number(own, "hash", &shard->hash) &&
              read_cause(summary, &shard->cause) && census_from_json(&shard->census, summary) &&
              read_number(summary, "states", &shard->states) &&
              read_number(summary, "transitions", &shard->edges) &&
              read_number(summary, "depth", &shard->depth) &&
              read_number(summary, "skipped", &shard->skipped) &&
              why_counts_from_json(&shard->whys, summary);
    uint64_t starts = census_starts(&shard->census);
    shard->shard = (size_t)index;
    shard->shards = (size_t)count;
    shard->is_whole = shard->read > 0;
    shard->worst_rounds =
        read_number(summary, "worst_rounds", &worst) || starts == 0 ? (size_t)worst : FOREVER;
    return ok && (shard->cause ? read_number(summary, "start_number", &shard->first_start)
                               : shard->is_whole && shard->census.by_cause[CAUSE_NONE] == starts);
}

// A failure comes before a doubt, and that before a pass, and a pass of no starts comes last.
static int rank_of(const SearchShard *shard) {
    return shard->cause ? !cause_is_failure(shard->cause) : 2 + !census_starts(&shard->census);
}

bool shards_join(SearchShard *whole, const SearchShard *shard, Error *error) {
    if (!whole->summary) {
        *whole = *shard;
        json_incref(whole->summary);
        return true;
    }
    if (whole->fingerprint != shard->fingerprint ||
        (whole->read && shard->read &&
         (whole->read != shard->read || whole->hash != shard->hash))) {
        return bad_input(error, "it is from another search than the first file");
    }
    int lead = rank_of(whole) - rank_of(shard);
    if (lead > 0 || (lead == 0 && shard->first_start < whole->first_start)) {
        json_decref(whole->summary);
        whole->summary = json_incref(shard->summary);
        whole->cause = shard->cause;
        whole->first_start = shard->first_start;
    }
    whole->read = shard->read ? shard->read : whole->read;
    whole->hash = shard->read ? shard->hash : whole->hash;
    whole->is_whole &= shard->is_whole;
    census_add(&whole->census, &shard->census);
    whole->states += shard->states;
    whole->edges += shard->edges;
    whole->depth = shard->depth > whole->depth ? shard->depth : whole->depth;
    whole->skipped += shard->skipped;
    whole->worst_rounds = larger_size(whole->worst_rounds, shard->worst_rounds);
    why_counts_merge(&whole->whys, &shard->whys);
    return true;
}

bool shards_finish(SearchShard *whole, Error *error) {
    json_t *summary = whole->summary;
    uint64_t counted = census_starts(&whole->census) + whole->census.skipped;
    if (!cause_is_failure(whole->cause) && (!whole->is_whole || counted != whole->read)) {
        return bad_input(error, "the shards cover %" PRIu64 " of %" PRIu64 " starts", counted,
                         whole->read);
    }
    char *starts =
        format_text("%" PRIu64 " in %zu shard%s; the other lines are those of one",
                    census_starts(&whole->census), whole->shards, whole->shards == 1 ? "" : "s");
    json_object_set_new(json_object_get(summary, "tried"), "starts", json_string(starts));
    free(starts);
    json_object_update_new(
        summary, json_pack("{so so so so}", "states", size_to_json(whole->states), "transitions",
                           size_to_json(whole->edges), "depth", size_to_json(whole->depth),
                           "skipped", size_to_json(whole->skipped)));
    json_object_del(summary, "shard");
    json_object_del(summary, "worst_rounds");
    if (!whole->cause && whole->worst_rounds != FOREVER) {
        json_object_set_new(summary, "worst_rounds", size_to_json(whole->worst_rounds));
    }
    census_to_json(&whole->census, summary);
    why_counts_to_json(&whole->whys, summary);
    return census_check(&whole->census, error);
}

// It comes from a file, so it is made safe to show.
static void print_line(const char *before, const char *text, FILE *file) {
    char safe[8192];
    users_text_copy(safe, sizeof safe, text ? text : "", text ? strlen(text) : 0);
    fprintf(file, "%s%s\n", before, safe);
}

void shards_print(const SearchShard *whole, FILE *file) {
    const json_t *example = json_object_get(whole->summary, "counter_example");
    const json_t *story = json_object_get(example, "story");
    bool fails = cause_is_failure(whole->cause);
    fprintf(file, "%s: %s\n", json_member_text(whole->summary, "verdict"),
            CAUSES[whole->cause].search_reason);
    for (size_t i = 0; fails && i < json_array_size(story); i++) {
        print_line("  ", json_string_value(json_array_get(story, i)), file);
    }
    if (json_object_get(whole->summary, "start")) {
        char *start = json_text(json_object_get(whole->summary, "start"));
        print_line("the start is ", start, file);
        free(start);
    }
    census_print(&whole->census, file);
    if (whole->skipped > 0) {
        fprintf(file, "skipped states, in which late crashes leave no way: %" PRIu64 "\n",
                whole->skipped);
    }
    tried_print_heading(whole->cause ? FOREVER : whole->worst_rounds, whole->states, whole->edges,
                        whole->depth, file);
    for (size_t i = 0; TRIED[i].key; i++) {
        fprintf(file, "  %-8s", TRIED[i].key);
        print_line(" ", json_member_text(json_object_get(whole->summary, "tried"), TRIED[i].key),
                   file);
    }
    why_counts_print(&whole->whys, file);
    if (json_object_get(example, "file")) {
        print_line(fails ? "the counter-example is in " : "the longest unfinished run is in ",
                   json_member_text(example, "file"), file);
    }
}
