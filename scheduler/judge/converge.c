// All live robots, and all that they are heading for, close together.
#include "scheduler/judge/nearness.h"

static const KeyRow KEYS[] = {EPSILON_KEY(.usual = 1e-6), {.name = NULL}};

static bool is_met(const Evidence *evidence, Outline *outline) {
    (void)outline;
    const World *world = evidence->world;
    return world_live_extent(world) <=
           evidence_number(evidence, &KEYS[0]) * world_start_extent(world);
}

const Goal CONVERGE_GOAL = {
    .name = "converge",
    .summary = "all live robots and their destinations are within epsilon of the start's extent",
    .is_met = is_met,
    .rest = REST_NOT_NEEDED,
    .met_text = "converged in",
    .unmet_text = "they are not close together",
    .keys = KEYS,
    .symmetries = BY_ANY & ~BY_SCALE,
    .miss = live_extent,
    .closeness = &KEYS[0],
    .takes_long = true};
