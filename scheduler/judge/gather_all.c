// Every robot in one place, the crashed too: stand-up rendezvous.
#include "scheduler/judge/goal.h"

#include <stdio.h>

static bool is_met(const Evidence *evidence, Outline *outline) {
    const World *world = evidence->world;
    Box box = box_around(world->positions, world->count);
    *outline = (Outline){point_equal(box.low, box.high), .conic.shape = SHAPE_POINT};
    return outline->present;
}

static double miss(const Evidence *evidence) {
    return points_extent(evidence->world->positions, evidence->world->count);
}

static bool is_impossible(const Evidence *evidence, char *text, size_t size) {
    const World *world = evidence->world;
    size_t first = world->count;
    for (size_t i = 0; i < world->count; i++) {
        if (!robot_is_down(&world->robots[i])) {
            continue;
        }
        first = first < i ? first : i;
        if (!point_equal(world->positions[i], world->positions[first])) {
            snprintf(text, size, "robots %zu and %zu have crashed in different places", first, i);
            return true;
        }
    }
    return false;
}

const Goal GATHER_ALL_GOAL = {.name = "gather-all",
                              .summary = "all robots, the crashed too, are in one place",
                              .is_met = is_met,
                              .rest = REST_OF_PLACES,
                              .met_text = "all gathered in",
                              .unmet_text = "they are not all in one place",
                              .symmetries = BY_ANY,
                              .takes_long = true,
                              .is_faultless = true,
                              .miss = miss,
                              .is_impossible = is_impossible};
