#include "scheduler/search/tried.h"

#include "common/number.h"

#include <inttypes.h>
#include <string.h>

static void tell_starts(FILE *file, const Search *search, const Finding *finding) {
    const Scenario *scenario = search->scenario;
    const Setup *setup = &scenario->setup;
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
    if (crashed->count > 0) {
        fprintf(file, "robot%s %s", plural(crashed->count),
                robot_names(crashed->robots, crashed->count).text);
    }
    fprintf(file, "%s at the start, and ", crashed->count ? "" : "none");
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
        fprintf(file, "each look in %zu frame%s", frames, frames == 1 ? "" : "s and orders");
    }
    if (finding->states > search->states_in_all_frames) {
        fprintf(file, " for %zu states, and then in 1", search->states_in_all_frames);
    }
    if (frames > 1 && finding->shrinking > 1) {
        fputs(", one of them shrunk by epsilon", file);
    }
    if (finding->marks & NEEDS_FRAMES) {
        fputs("; the answers depend on them", file);
    } else if (frames > 1) {
        fputs("; the answers agree", file);
    }
    if (finding->marks & HAS_TIES) {
        fputs("; where a view is symmetric, every side that a robot could pick", file);
    }
}

static void tell_sameness(FILE *file, const Search *search, const Finding *finding) {
    const StateForm *form = &finding->form;
    (void)search;
    fprintf(file, "states alike but for translation%s%s%s",
            form->keeps_axes ? "" : ", rotation, reflection", form->keeps_scale ? "" : ", scale",
            form->keeps_names ? "" : " and renaming");
}

const Tried TRIED[] = {{"starts", tell_starts},
                       {"model", tell_model},
                       {"crashes", tell_crashes},
                       {"stops", tell_stops},
                       {"frames", tell_frames},
                       {"merged", tell_sameness},
                       {NULL, NULL}};
