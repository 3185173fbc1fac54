#include "scheduler/search/tried.h"

#include "common/number.h"
#include "scheduler/scenario/keys.h"
#include "scheduler/search/survey.h"
#include "scheduler/world/frames.h"

#include <inttypes.h>
#include <string.h>

static void tell_many_starts(FILE *file, const Survey *survey) {
    uint64_t count = census_starts(&survey->census);
    const Starts *starts = survey->cases.starts;
    fprintf(file, "%" PRIu64 " %s%s", count,
            !starts         ? "of the scenario"
            : starts->begin ? "of the "
                            : "from ",
            starts ? starts->name : "");
    if (survey->cases.runs > 1) {
        fprintf(file, ", under %zu seeds", survey->cases.runs);
    }
    if (survey->shards > 1) {
        fprintf(file, ", in shard %zu of %zu", survey->shard, survey->shards);
    }
    if (survey->census.searched < count) {
        fprintf(file, "; %" PRIu64 " stood for all that are like them", survey->census.searched);
    }
    if (!survey->cases.has_ended) {
        fputs("; there are more", file);
    }
}

static void tell_starts(FILE *file, const Search *search, const Finding *finding) {
    const Scenario *scenario = search->scenario;
    const Setup *setup = &scenario->setup;
    if (search->survey) {
        tell_many_starts(file, search->survey);
        fputs(scenario->any_lights ? "; each in every choice of lights" : "", file);
        return;
    }
    fprintf(file, "one placing of %zu robot%s", setup->count, plural(setup->count));
    if (scenario->layout) {
        fprintf(file, ", drawn from seed %" PRIu64, setup->seed);
    }
    if (scenario->any_lights) {
        fprintf(file, ", in %zu choice%s of lights", finding->starts, plural(finding->starts));
    } else if (setup->model.colours) {
        fputs(", with one choice of lights", file);
    }
}

static void tell_model(FILE *file, const Search *search, const Finding *finding) {
    const Scenario *scenario = search->scenario;
    (void)finding;
    fprintf(file, "%s with f = %zu, for the goal %s%s, under ",
            searches_program(search) ? "the program" : scenario->algorithm->name,
            scenario->setup.faults, scenario->goal->name,
            scenario->judge.present && scenario->goal != &USERS_GOAL ? " and the judge" : "");
    model_print(scenario, MODEL_FOR_SEARCH, file);
    if (scenario->setup.model.error > 0) {
        fputs("; a look is exact, or all of it is off by one deviation along an axis", file);
    }
    if (scenario->setup.model.has_byzantine) {
        fputs("; a Byzantine robot stays, or goes to a correct one or a corner of its hull", file);
    }
}

static void tell_crashes(FILE *file, const Search *search, const Finding *finding) {
    const RobotList *crashed = &search->scenario->setup.crashed;
    const Survey *survey = search->survey;
    const Starts *starts = survey ? survey->cases.starts : NULL;
    CrashChoice choice = survey ? survey->cases.base->scenario.crashes : CRASHES_GIVEN;
    if (starts && !starts->begin) {
        fputs("those of each", file);
    } else if (crashed->count == 0) {
        fputs("none at the", file);
    } else if (choice == CRASHES_GIVEN) {
        fprintf(file, "robot%s %s at the", plural(crashed->count),
                robot_names(crashed->robots, crashed->count).text);
    } else {
        fprintf(file, "%s set of %zu at each",
                starts && choice == CRASHES_ANY ? "every" : "one drawn", crashed->count);
    }
    fputs(" start, and ", file);
    if (search->late_crashes > 0) {
        fprintf(file, "up to %zu later, in any rounds", search->late_crashes);
    } else {
        fputs("none later", file);
    }
    if (finding->skipped > 0) {
        fputs(", but none that leave no way to meet the goal", file);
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
    if (strchr((const char *)model->schedule->phases, DOES_PART_OF_MOVE)) {
        fputs("; a robot on its way is seen at half way only", file);
    }
}

// Each as the turn of its x axis and the length of its unit.
static void tell_fixed_frames(FILE *file, const Finding *finding, const Setup *setup) {
    fprintf(file, " of seed %" PRIu64 " (", finding->premises.seed);
    for (size_t i = 0; i < setup->count; i++) {
        Frame frame =
            frame_agreeing(drawn_frame(random_key(finding->premises.seed, 0), i, (Point){0, 0}),
                           setup->model.agree);
        fprintf(file, "%srobot %zu: turned %.1f degrees, unit %.3g%s", i ? "; " : "", i,
                atan2(frame.unit.y, frame.unit.x) * 360 / TAU, point_length(frame.unit),
                frame.hand < 0 ? ", mirrored" : "");
    }
    putc(')', file);
}

static void tell_frames(FILE *file, const Search *search, const Finding *finding) {
    size_t frames = finding->recheck.frames ? finding->recheck.frames : explored_frames(search);
    FrameMode mode = finding->premises.frames;
    if (mode == FRAMES_FRESH) {
        fprintf(file, "each look in %zu frame%s", frames, frames == 1 ? "" : "s and orders");
    } else {
        fprintf(file, "only the %s frames", FRAME_NAMES[mode]);
        if (mode == FRAMES_FIXED && search->survey && !search->survey->lead) {
            fputs(" of each start's seed", file);
        } else if (mode == FRAMES_FIXED) {
            tell_fixed_frames(file, finding, &search->scenario->setup);
        }
        fprintf(file, ", with each look in %zu order%s", frames, plural(frames));
    }
    if (finding->states > search->states_in_all_frames) {
        fprintf(file, " for %zu states, and then in 1", search->states_in_all_frames);
    }
    if (finding->marks & NEEDS_FRAMES || finding->recheck.needs_frames) {
        fputs("; the answers depend on them", file);
    } else if (frames > 1) {
        fputs("; the answers agree", file);
    }
    const Setup *setup = &search->scenario->setup;
    if (setup->model.compass > 0) {
        fprintf(file, "; each compass right and at both ends, %s",
                setup->frames == FRAMES_FIXED ? "and as the seed has it, but nowhere else"
                                              : "at each look, but nowhere between");
    }
    if (finding->marks & HAS_TIES) {
        fputs("; where a view is symmetric, every side that a robot could pick", file);
    }
}

static void tell_sameness(FILE *file, const Search *search, const Finding *finding) {
    const StateForm *form = &finding->form;
    const UsersJudge *judge = &search->scenario->judge;
    fputs(form->merges ? "states alike but for " : "no states", file);
    for (unsigned i = 0; form->merges >> i; i++) {
        unsigned later = form->merges >> (i + 1);
        if (form->merges >> i & 1) {
            fprintf(file, "%s%s", SYMMETRY_NAMES[i],
                    !later                ? ""
                    : later & (later - 1) ? ", "
                                          : " and ");
        }
    }
    if (form->merges & BY_SCALE && isfinite(form->small)) {
        fprintf(file, "; by scale only below a radius of %.3g", form->small);
    }
    if (finding->premises.is_guess) {
        fputs(", as a guess that a run bore out", file);
    }
    if (judge->present) {
        fputs(judge->symmetries ? "; --symmetric was spot-checked"
                                : "; --symmetric says what the judge ignores",
              file);
    }
    if (form->skips_unseen) {
        fputs("; orders of steps that no robot could tell apart", file);
    }
    if (finding->marks & IS_AT_FLOOR) {
        fputs("; a swarm that meets the goal is followed down to rounding", file);
    }
}

const Tried TRIED[] = {{"starts", tell_starts},
                       {"model", tell_model},
                       {"crashes", tell_crashes},
                       {"stops", tell_stops},
                       {"frames", tell_frames},
                       {"merged", tell_sameness},
                       {NULL, NULL}};

void tried_print_heading(size_t worst_rounds, uint64_t states, uint64_t edges, uint64_t depth,
                         FILE *file) {
    if (worst_rounds != FOREVER) {
        fprintf(file, "worst case: %zu round%s with a move\n", worst_rounds, plural(worst_rounds));
    }
    fprintf(file,
            "tried %" PRIu64 " state%s and %" PRIu64 " transition%s, to a depth of %" PRIu64 ":\n",
            states, plural(states), edges, plural(edges), depth);
}
