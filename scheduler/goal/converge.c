// All live robots, and all that they are heading for, close together.
#include "scheduler/goal/goal.h"

static bool is_met(const Evidence *evidence, Outline *outline) {
    (void)outline;
    Box box;
    return world_live_box(evidence->world, &box) &&
           point_distance(box.low, box.high) <=
               evidence->epsilon * world_start_extent(evidence->world);
}

const Goal CONVERGE_GOAL = {
    "converge",
    "all live robots and their destinations are within epsilon of the start's extent",
    is_met,
    REST_NOT_NEEDED,
    "converged in",
    "they are not close together",
    .takes_epsilon = true,
    .symmetries = BY_ANY & ~BY_SCALE,
    .is_closeness = true,
    .takes_long = true};
