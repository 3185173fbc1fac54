#include "scheduler/search/account.h"

#include "common/memory.h"
#include "common/number.h"
#include "scheduler/output/json_text.h"
#include "scheduler/search/graph.h"

#include <stdio.h>
#include <string.h>

static const char *const VERDICTS[] = {"holds", "fails", "undecided"};

static const struct {
    const char *name, *reason;
} CAUSES[] = {
    [CAUSE_NONE] = {NULL, "every fair schedule meets the goal and keeps it"},
    [CAUSE_COLLISION] = {"collision", "two robots come to one place"},
    [CAUSE_HOPELESS] = {"unsolvable", "the crashed robots leave no way to meet the goal"},
    [CAUSE_STALL] = {"stall", "a schedule leads to where nobody moves, and the goal is not met"},
    [CAUSE_LOOP] = {"loop", "a fair schedule loops, and never meets the goal and keeps it"},
    [CAUSE_STATES] = {"max_states", "no failure was found before --max-states ran out"},
    [CAUSE_MEMORY] = {"max_memory", "no failure was found before --max-memory ran out"},
    [CAUSE_INTERRUPT] = {"interrupted", "the search was interrupted"},
    [CAUSE_PROGRAM] = {"program", "the program cannot be searched"},
    [CAUSE_ROUNDING] = {"rounding", "no failure was found, but robots come so close, for the "
                                    "swarm's size, that rounding would decide what follows"},
    [CAUSE_LIMIT] = {"limit", "no failure was found, but the states crowd towards a limit, so "
                              "there may be no end of them"},
    [CAUSE_FRAMES] = {"frames", "no failure was confirmed, but answers depend on the frame or the "
                                "order of a look, and not all of those can be tried"},
    [CAUSE_UNCONFIRMED] = {"unconfirmed",
                           "some schedule seems to miss the goal, but no run could be made to"}};

static const char *plural(size_t count) { return count == 1 ? "" : "s"; }

typedef void Teller(FILE *file, const Search *search, const Finding *finding);

static void tell_starts(FILE *file, const Search *search, const Finding *finding) {
    const Scenario *scenario = search->scenario;
    const Setup *setup = &scenario->setup;
    fprintf(file, "one placing of %zu robot%s", setup->count, plural(setup->count));
    if (scenario->layout) {
        fprintf(file, ", drawn from seed %zu", setup->seed);
    }
    if (scenario->any_lights) {
        fprintf(file, ", in %zu choice%s of lights", finding->starts, plural(finding->starts));
    } else if (setup->model.colours) {
        fputs(", with one choice of lights", file);
    }
}

static void tell_model(FILE *file, const Search *search, const Finding *finding) {
    const Scenario *scenario = search->scenario;
    const Model *model = &scenario->setup.model;
    (void)finding;
    fprintf(file, "%s with f = %zu, for the goal %s, under %s",
            search->program ? "the program" : scenario->algorithm->name, scenario->setup.faults,
            scenario->goal->name, model->schedule->name);
    if (model->visibility > 0) {
        fprintf(file, ", visibility %s", real_text(model->visibility).text);
    }
    fputs(model->opaque ? ", opaque" : "", file);
    if (model->multiplicity != MULTIPLICITY_STRONG) {
        fprintf(file, ", multiplicity %s", MULTIPLICITY_NAMES[model->multiplicity]);
    }
    if (model->colours) {
        fprintf(file, ", %zu colour%s, sees_lights %s", model->colours, plural(model->colours),
                SEEN_LIGHTS_NAMES[model->sees_lights]);
    }
}

static void tell_crashes(FILE *file, const Search *search, const Finding *finding) {
    const RobotList *crashed = &search->scenario->setup.crashed;
    (void)finding;
    if (crashed->count > 0) {
        fprintf(file, "robot%s %s", plural(crashed->count),
                robot_names(crashed->robots, crashed->count).text);
    }
    fprintf(file, "%s at the start, and ", crashed->count ? "" : "none");
    if (search->late_crashes > 0) {
        fprintf(file, "up to %zu later, in any rounds, while one robot lives",
                search->late_crashes);
    } else {
        fputs("none later", file);
    }
}

static void tell_stops(FILE *file, const Search *search, const Finding *finding) {
    const Model *model = &search->scenario->setup.model;
    (void)finding;
    if (model->delta > 0) {
        fprintf(file, "each move whole, and stopped after delta = %s, but nowhere between",
                real_text(model->delta).text);
    } else {
        fputs("none, since moves are rigid", file);
    }
    if (strchr((const char *)model->schedule->steps, DOES_PART_OF_MOVE)) {
        fputs("; a robot on its way is seen at half way only", file);
    }
}

static void tell_frames(FILE *file, const Search *search, const Finding *finding) {
    size_t frames = search->tried_frames;
    if (finding->form.keeps_axes) {
        fprintf(file, "the %s frames only, with each look in %zu order%s",
                FRAME_NAMES[finding->frames], frames, plural(frames));
    } else {
        fprintf(file, "each look in %zu frame%s, and every symmetric view in all its senses",
                frames, frames == 1 ? "" : "s and orders");
    }
    if (finding->marks & NEEDS_FRAMES) {
        fputs("; the answers depend on them", file);
    } else if (frames > 1) {
        fputs(finding->marks & HAS_TIES ? "; the answers agree, but for symmetry"
                                        : "; the answers agree",
              file);
    }
}

static void tell_sameness(FILE *file, const Search *search, const Finding *finding) {
    const StateForm *form = &finding->form;
    (void)search;
    fprintf(file, "translation%s%s%s", form->keeps_axes ? "" : ", rotation, reflection",
            form->keeps_scale ? "" : ", scale", form->keeps_names ? "" : " and renaming");
}

static const struct {
    const char *key;
    Teller *tell;
} TRIED[] = {{"starts", tell_starts}, {"model", tell_model},   {"crashes", tell_crashes},
             {"stops", tell_stops},   {"frames", tell_frames}, {"up to", tell_sameness}};

static char *told(Teller *tell, const Search *search, const Finding *finding) {
    char *text = NULL;
    size_t size = 0;
    FILE *file = required(open_memstream(&text, &size));
    tell(file, search, finding);
    fclose(file);
    return required(text);
}

static void tell_verdict(FILE *file, const Search *search, const Finding *finding) {
    (void)search;
    fprintf(file, "%s: %s", VERDICTS[finding_verdict(finding)], CAUSES[finding->cause].reason);
    if (finding->unsolvable > 0) {
        fprintf(file,
                "\nleft apart: %zu state%s in which late crashes leave no way to meet the goal",
                finding->unsolvable, plural(finding->unsolvable));
    }
}

static void tell_story(FILE *file, const Witness *witness) {
    size_t told_rounds = 0;
    for (size_t i = 0; i < witness->story.count; i++) {
        bool is_round = strncmp(witness->story.lines[i], "round", strlen("round")) == 0;
        if (is_round && told_rounds++ == witness->lead_in && witness->loop) {
            fputs("  then, again and again:\n", file);
        }
        fprintf(file, "  %s\n", witness->story.lines[i]);
    }
    if (told_rounds == MOST_TOLD_ROUNDS && told_rounds < witness->lead_in + witness->loop) {
        fprintf(file, "  and so on, to round %zu\n", witness->lead_in + witness->loop);
    }
    fprintf(file, "  a run of it ends: %s\n", witness->ending);
}

static void tell_all(FILE *file, const Search *search, const Finding *finding) {
    tell_verdict(file, search, finding);
    putc('\n', file);
    if (finding_verdict(finding) == SEARCH_FAILS) {
        tell_story(file, &finding->witness);
    }
    if (finding->worst_rounds != FOREVER) {
        fprintf(file, "worst case: %zu round%s with a move\n", finding->worst_rounds,
                plural(finding->worst_rounds));
    }
    fprintf(file, "tried %zu state%s and %zu round%s between them, to a depth of %zu:\n",
            finding->states, plural(finding->states), finding->edges, plural(finding->edges),
            finding->depth);
    for (size_t i = 0; i < LENGTH_OF(TRIED); i++) {
        fprintf(file, "  %-8s ", TRIED[i].key);
        TRIED[i].tell(file, search, finding);
        putc('\n', file);
    }
    fprintf(file, "  %-8s %zu of %zu MB\n", "memory", (finding->bytes >> 20) + 1,
            search->most_bytes >> 20);
}

char *account_text(const Search *search, const Finding *finding, const char *file) {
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
    const Witness *witness = &finding->witness;
    tell_verdict(file, search, finding);
    putc('\n', file);
    if (finding_verdict(finding) == SEARCH_FAILS) {
        tell_story(file, witness);
    } else {
        fputs("This is no failure, but the longest run that was unfinished.\n", file);
    }
    if (witness->holds_off) {
        fputs("The goal is met on the way, and not kept. The script's last step changes nothing, "
              "but keeps the run from ending there.\n",
              file);
    }
    if (search->program) {
        fputs("Run it with the same --program.\n", file);
    }
}

char *account_comment(const Search *search, const Finding *finding) {
    return told(tell_comment, search, finding);
}

static json_t *whole(size_t value) { return json_integer((json_int_t)value); }

static json_t *witness_to_json(const Witness *witness, const char *file) {
    json_t *story = json_array();
    for (size_t i = 0; i < witness->story.count; i++) {
        json_array_append_new(story, text_to_json(witness->story.lines[i]));
    }
    return json_pack("{so* so so so}", "file", file ? text_to_json(file) : NULL, "lead_in",
                     whole(witness->lead_in), "loop", whole(witness->loop), "story", story);
}

json_t *account_json(const Search *search, const Finding *finding, const char *file) {
    json_t *tried = json_object();
    for (size_t i = 0; i < LENGTH_OF(TRIED); i++) {
        char *text = told(TRIED[i].tell, search, finding);
        json_object_set_new(tried, TRIED[i].tell == tell_sameness ? "up_to" : TRIED[i].key,
                            json_string(text));
        free(text);
    }
    return json_pack("{ss ss* ss so so so so* so so so*}", "verdict",
                     VERDICTS[finding_verdict(finding)], "cause", CAUSES[finding->cause].name,
                     "reason", CAUSES[finding->cause].reason, "states", whole(finding->states),
                     "transitions", whole(finding->edges), "depth", whole(finding->depth),
                     "worst_rounds",
                     finding->worst_rounds == FOREVER ? NULL : whole(finding->worst_rounds),
                     "unsolvable", whole(finding->unsolvable), "tried", tried, "counter_example",
                     finding->witness.present ? witness_to_json(&finding->witness, file) : NULL);
}
