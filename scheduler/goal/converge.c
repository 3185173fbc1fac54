// All live robots, and all that they are heading for, close together.
#include "scheduler/goal/goal.h"

// Not far below the least, robots would be merged by rounding.
static const KeyRow KEYS[] = {
    {.name = "epsilon",
     .value = "X",
     .help = "How close `converge` asks for, as a part of the start's extent (default 1e-6)",
     .kind = KEY_REAL,
     .usual = 1e-6,
     .least = 1e-10,
     .most = 1,
     .page_sends = true,
     .sweep_order = 1},
    {.name = NULL}};

static bool is_met(const Evidence *evidence, Outline *outline) {
    (void)outline;
    Box box;
    double epsilon = settings_number(evidence->settings, &KEYS[0]);
    return world_live_box(evidence->world, &box) &&
           point_distance(box.low, box.high) <= epsilon * world_start_extent(evidence->world);
}

const Goal CONVERGE_GOAL = {
    "converge",
    "all live robots and their destinations are within epsilon of the start's extent",
    is_met,
    REST_NOT_NEEDED,
    "converged in",
    "they are not close together",
    .keys = KEYS,
    .symmetries = BY_ANY & ~BY_SCALE,
    .closeness = &KEYS[0],
    .takes_long = true};
