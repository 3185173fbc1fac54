// No two robots in one place; and for `visible`, no three in a row either.
#include "common/geometry/coincident.h"
#include "scheduler/judge/goal.h"
#include "scheduler/world/sight.h"

#include <stdio.h>

// Gives whether some robots are at fault, among all or only those that are down, and writes who.
static bool find_flaw(const Evidence *evidence, bool only_down, char *text, size_t size) {
    const World *world = evidence->world;
    Scratch scratch = evidence->scratch;
    Point *places = scratch_take(&scratch, world->count, sizeof *places);
    size_t *robots = scratch_take(&scratch, world->count, sizeof *robots);
    size_t count = 0;
    for (size_t i = 0; i < world->count; i++) {
        places[count] = world->positions[robots[count] = i];
        count += !world->robots[i].byzantine && (!only_down || robot_is_down(&world->robots[i]));
    }
    const char *kind = only_down ? "the crashed " : "";
    size_t found[3];
    if (count > 1 && find_coincident(places, count, found, scratch)) {
        snprintf(text, size, "%srobots %zu and %zu are in one place", kind, robots[found[0]],
                 robots[found[1]]);
        return true;
    }
    if (evidence->problem.goal == &VISIBLE_GOAL && sight_find_row(places, count, found, scratch)) {
        snprintf(text, size, "%srobots %zu, %zu and %zu are in a row", kind, robots[found[0]],
                 robots[found[1]], robots[found[2]]);
        return true;
    }
    return false;
}

static bool is_met(const Evidence *evidence, Outline *outline) {
    (void)outline;
    char ignored[128];
    return !find_flaw(evidence, false, ignored, sizeof ignored);
}

static bool is_impossible(const Evidence *evidence, char *text, size_t size) {
    return find_flaw(evidence, true, text, size);
}

static void diagnose(const Evidence *evidence, char *text, size_t size) {
    find_flaw(evidence, false, text, size);
}

#define EITHER_GOAL                                                                                \
    .is_met = is_met, .rest = REST_OF_PLACES, .symmetries = BY_ANY, .takes_long = true,            \
    .is_faultless = true, .refuses_creeping = true, .is_impossible = is_impossible,                \
    .diagnose = diagnose

const Goal SCATTER_GOAL = {EITHER_GOAL, .name = "scatter", .summary = "no two robots share a place",
                           .met_text = "scattered in", .unmet_text = "they have not scattered"};

const Goal VISIBLE_GOAL = {EITHER_GOAL, .name = "visible",
                           .summary = "no two robots share a place, and no three are in a row",
                           .met_text = "all came into sight in",
                           .unmet_text = "they are not all in sight of each other"};
