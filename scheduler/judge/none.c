// No aim but rest. Where the paper has a pattern for f, the robots are described by it.
#include "scheduler/judge/conic/patterns.h"

static bool has_patterns(const Setup *setup) {
    return setup->faults >= 1 && setup->faults <= MAX_FAULTS;
}

static bool is_met(const Evidence *evidence, Outline *outline) {
    const World *world = evidence->world;
    bool spread = has_patterns(world->setup) && points_extent(world->positions, world->count) > 0;
    *outline = conic_outline(evidence, spread ? world->setup->faults : 1);
    return true;
}

static Meeting meeting(const Setup *setup) {
    return model_is_papers(&setup->model) ? MEET_WHEN_CLOSE : MEET_TO_ROUNDING;
}

static Merit merit_of(const Setup *setup, const Symmetry *symmetry, const RobotList *crashed,
                      Scratch scratch) {
    return has_patterns(setup) ? conic_merit_of(setup, symmetry, crashed, scratch) : MERIT_FULL;
}

const Goal NONE_GOAL = {.name = "none",
                        .summary = "every live robot has looked and stayed, with nothing changed",
                        .is_met = is_met,
                        .rest = REST_OF_ALL,
                        .met_text = "came to rest after",
                        .symmetries = BY_ANY,
                        .meeting = meeting,
                        .merit_of = merit_of};
