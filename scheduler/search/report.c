#include "scheduler/search/report.h"

#include "common/memory.h"
#include "scheduler/output/json_text.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/search/shards.h"
#include "scheduler/search/tried.h"

#include <stdio.h>
#include <string.h>

static char *told(Teller *tell, const Search *search, const Finding *finding) {
    Draft draft;
    FILE *file = draft_open(&draft);
    tell(file, search, finding);
    return draft_close(&draft);
}

static void tell_verdict(FILE *file, const Search *search, const Finding *finding) {
    (void)search;
    fprintf(file, "%s: %s", VERDICTS[finding_verdict(finding)],
            CAUSES[finding->cause].search_reason);
    if (finding->skipped > 0 && finding_verdict(finding) == SEARCH_HOLDS) {
        fprintf(file, ", except from %zu skipped state%s in which late crashes leave no way to",
                finding->skipped, plural(finding->skipped));
    }
}

static void tell_story(FILE *file, const CounterExample *example) {
    size_t told_rounds = 0;
    for (size_t i = 0; i < example->story.count; i++) {
        bool is_round = strncmp(example->story.lines[i], "round", strlen("round")) == 0;
        if (is_round && told_rounds++ == example->lead_in && example->loop) {
            fputs("  then, again and again:\n", file);
        }
        fprintf(file, "  %s\n", example->story.lines[i]);
    }
    if (told_rounds == MOST_TOLD_ROUNDS && told_rounds < example->lead_in + example->loop) {
        fprintf(file, "  and so on, to round %zu\n", example->lead_in + example->loop);
    }
    fprintf(file, "  a run of it ends: %s\n", example->ending);
}

static void tell_survey(FILE *file, const Survey *survey, const Finding *finding) {
    const Case *lead = survey->lead;
    const Starts *starts = survey->cases.starts;
    const char *what = finding_verdict(finding) == SEARCH_FAILS ? "found to fail" : "undecided";
    if (lead) {
        fprintf(file, "the first start %s is ", what);
        if (lead->start.json) {
            fprintf(file, "%s:%zu, ", starts->name, lead->start.number);
        }
        case_print(lead, NULL, file);
    }
    census_print(&survey->census, file);
    if (!survey->keeps_going && finding_verdict(finding) == SEARCH_FAILS) {
        fputs("--keep-going counts all the starts that fail\n", file);
    }
}

static void tell_all(FILE *file, const Search *search, const Finding *finding) {
    tell_verdict(file, search, finding);
    putc('\n', file);
    if (finding_verdict(finding) == SEARCH_FAILS) {
        tell_story(file, &finding->example);
    }
    if (finding->cause == CAUSE_NO_PATTERN && (search->late_crashes > 0 || search->survey) &&
        !search->skips_unsolvable) {
        fprintf(file, "--skip-unsolvable leaves out %scrashes that no algorithm could survive\n",
                search->survey ? "" : "late ");
    }
    if (search->survey) {
        tell_survey(file, search->survey, finding);
    }
    tried_print_heading(finding->worst_rounds, finding->states, finding->edges, finding->depth,
                        file);
    for (size_t i = 0; TRIED[i].key; i++) {
        fprintf(file, "  %-8s ", TRIED[i].key);
        TRIED[i].tell(file, search, finding);
        putc('\n', file);
    }
    if (finding->probed.count > 0 && finding_verdict(finding) != SEARCH_HOLDS) {
        fprintf(file, "  %-8s %zu random schedule%s of up to %zu rounds\n", "probes",
                finding->probed.count, plural(finding->probed.count), finding->probed.deepest);
    }
    fprintf(file, "  %-8s at most %zu of %zu MB\n", "memory", ((finding->bytes - 1) >> 20) + 1,
            search->most_bytes >> 20);
    why_counts_print(&finding->whys, file);
}

char *report_text(const Search *search, const Finding *finding, const char *file) {
    bool fails = finding_verdict(finding) == SEARCH_FAILS;
    char *all = told(tell_all, search, finding);
    char *text = file ? format_text("%sthe %s is in %s\n", all,
                                    fails ? "counter-example" : "longest unfinished run", file)
                      : format_text("%s%s", all,
                                    fails ? "--counter-example FILE saves it as a scenario\n" : "");
    free(all);
    return text;
}

static void tell_comment(FILE *file, const Search *search, const Finding *finding) {
    const CounterExample *example = &finding->example;
    tell_verdict(file, search, finding);
    putc('\n', file);
    if (finding_verdict(finding) == SEARCH_FAILS) {
        tell_story(file, example);
    } else {
        fputs("This is no failure, but the longest run that was unfinished.\n", file);
    }
    if (search->decider.program || search->decider.plugin) {
        fprintf(file, "Run it with the same %s.\n",
                search->decider.plugin ? "--plugin" : "--program");
    }
    if (search->scenario->judge.present) {
        fputs("Run it with the same --judge.\n", file);
    }
}

char *report_comment(const Search *search, const Finding *finding) {
    return told(tell_comment, search, finding);
}

static json_t *example_to_json(const CounterExample *example, const char *file) {
    json_t *story = json_array();
    for (size_t i = 0; i < example->story.count; i++) {
        json_array_append_new(story, text_to_json(example->story.lines[i]));
    }
    return json_pack("{so* so so so}", "file", file ? text_to_json(file) : NULL, "lead_in",
                     size_to_json(example->lead_in), "loop", size_to_json(example->loop), "story",
                     story);
}

// What was stopped is no shard, so that it cannot be merged.
static void survey_to_json(const Survey *survey, json_t *json) {
    census_to_json(&survey->census, json);
    if (survey->lead) {
        json_object_set_new(json, "start", case_to_json(survey->lead, NULL));
        json_object_set_new(json, "start_number", size_to_json(survey->lead->place));
    }
    if (!survey->was_stopped) {
        json_object_set_new(json, "shard", shard_to_json(survey));
    }
}

json_t *report_json(const Search *search, const Finding *finding, const char *file) {
    json_t *tried = json_object();
    for (size_t i = 0; TRIED[i].key; i++) {
        char *text = told(TRIED[i].tell, search, finding);
        json_object_set_new(tried, TRIED[i].key, json_string(text));
        free(text);
    }
    json_t *json = json_pack(
        "{ss ss* ss so so so so* so so so*}", "verdict", VERDICTS[finding_verdict(finding)],
        "cause", CAUSES[finding->cause].in_search, "reason", CAUSES[finding->cause].search_reason,
        "states", size_to_json(finding->states), "transitions", size_to_json(finding->edges),
        "depth", size_to_json(finding->depth), "worst_rounds",
        finding->worst_rounds == FOREVER ? NULL : size_to_json(finding->worst_rounds), "skipped",
        size_to_json(finding->skipped), "tried", tried, "counter_example",
        finding->example.present ? example_to_json(&finding->example, file) : NULL);
    if (search->survey) {
        survey_to_json(search->survey, json);
    } else {
        json_object_set_new(json, "starts", json_integer(1));
    }
    why_counts_to_json(&finding->whys, json);
    return json;
}
