// All live robots in one place.
#include "scheduler/judge/nearness.h"

static bool is_met(const Evidence *evidence, Outline *outline) {
    const World *world = evidence->world;
    size_t first = world->count;
    for (size_t i = 0; i < world->count; i++) {
        if (robot_is_down(&world->robots[i])) {
            continue;
        }
        first = first < i ? first : i;
        if (!point_equal(world->positions[i], world->positions[first])) {
            return false;
        }
    }
    *outline = (Outline){first < world->count, .conic.shape = SHAPE_POINT, .robot = first};
    return outline->present;
}

const Goal GATHER_GOAL = {
    .name = "gather",
    .summary = "all live robots are in one place, and each has looked since and stayed",
    .is_met = is_met,
    .rest = REST_OF_PLACES,
    .met_text = "gathered in",
    .unmet_text = "they are not in one place",
    .symmetries = BY_ANY,
    .miss = live_extent,
    .takes_long = true};
