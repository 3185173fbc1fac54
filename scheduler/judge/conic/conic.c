// The paper's goal: every robot on one point, line, circle, parabola or conic, for f = 1 to 5.
#include "scheduler/judge/conic/patterns.h"

#include "common/memory.h"
#include "scheduler/judge/conic/near.h"
#include "scheduler/judge/conic/solvability.h"
#include "scheduler/judge/nearness.h"

#include <stdio.h>

static const KeyRow KEYS[] = {EPSILON_KEY(.word = "exact"), {.name = NULL}};

static bool is_met(const Evidence *evidence, Outline *outline) {
    *outline = conic_outline(evidence, evidence->world->setup->faults);
    return outline->present;
}

static double reach_of(const Evidence *evidence) {
    return evidence_number(evidence, &KEYS[0]) * world_start_extent(evidence->world);
}

static Verdict verdict_on_all(const Evidence *evidence, double reach) {
    const World *world = evidence->world;
    return verdict_within(world->positions, world->count, world->setup->faults, reach,
                          evidence->scratch);
}

static bool is_nearly_met(const Evidence *evidence, Outline *outline) {
    Verdict verdict = verdict_on_all(evidence, reach_of(evidence));
    verdict.conic.shape = verdict.shape;
    *outline = (Outline){verdict.formed, verdict.conic, evidence->world->count, verdict.distance};
    return outline->present;
}

static double seek_pattern(void *evidence, double reach) {
    return verdict_on_all(evidence, reach).distance;
}

static double miss(const Evidence *evidence) {
    Evidence copy = *evidence;
    return least_reach(seek_pattern, &copy,
                       points_extent(copy.world->positions, copy.world->count));
}

// Only a point is made by robots that meet.
static Meeting meeting(const Setup *setup) {
    if (setup->faults > 1) {
        return MEET_NEVER;
    }
    return model_is_papers(&setup->model) ? MEET_WHEN_CLOSE : MEET_TO_ROUNDING;
}

static size_t fewest_robots(size_t faults) { return 2 * faults + 1; }

static bool is_impossible(const Evidence *evidence, char *text, size_t size) {
    const World *world = evidence->world;
    RobotList down = world_robots_where(world, robot_is_down);
    bool impossible = has_no_pattern(world->positions, &down, world->setup->faults, text, size,
                                     evidence->scratch);
    free(down.robots);
    return impossible;
}

static bool is_far_from_possible(const Evidence *evidence, char *text, size_t size) {
    if (!is_impossible(evidence, text, size)) {
        return false;
    }
    const World *world = evidence->world;
    Scratch scratch = evidence->scratch;
    RobotList down = world_robots_where(world, robot_is_down);
    const Point *corners = places_of(world->positions, &down, &scratch);
    free(down.robots);
    return !verdict_within(corners, down.count, world->setup->faults, reach_of(evidence), scratch)
                .formed;
}

static void blame_symmetry(const World *world, const RobotList *down, char *text, size_t size,
                           Scratch scratch) {
    const Point *corners = places_of(world->positions, down, &scratch);
    Symmetry symmetry = symmetry_of(world->positions, world->count, world->positions[0], scratch);
    if (mirror_blocks(&symmetry, corners, down->count, world->setup->faults)) {
        snprintf(text, size,
                 "the swarm has a mirror that runs through crashed robots (of %s), so mirror twins "
                 "can neither agree on their pattern nor keep apart on it",
                 robot_names(down->robots, down->count).text);
    } else if (symmetry.order > 1) {
        snprintf(text, size,
                 "the swarm keeps a %zu-fold rotational symmetry that no pattern through the "
                 "crashed robots has",
                 symmetry.order);
    }
}

static void diagnose(const Evidence *evidence, char *text, size_t size) {
    const World *world = evidence->world;
    RobotList down = world_robots_where(world, robot_is_down);
    size_t faults = world->setup->faults;
    if (down.count > faults) {
        snprintf(text, size, "%zu robots have crashed, and f is %zu", down.count, faults);
    } else if (faults > 1 && world->count < fewest_robots(faults)) {
        snprintf(text, size, "%zu robots are too few for f = %zu, which needs %zu (Theorem 2)",
                 world->count, faults, fewest_robots(faults));
    } else if (faults > 1 && points_extent(world->positions, world->count) > 0) {
        blame_symmetry(world, &down, text, size, evidence->scratch);
    }
    free(down.robots);
}

static void list_broken_by_start(const Setup *setup, Notes *notes, Scratch scratch) {
    const RobotList *crashed = &setup->crashed;
    const Point *corners = places_of(setup->positions, crashed, &scratch);
    Symmetry symmetry = setup_symmetry(setup, scratch);
    char text[512];
    if (crashed->count < setup->faults) {
        notes_add(notes, "fewer than f robots have crashed at the start");
    }
    if (symmetry_size(&symmetry) > 1) {
        notes_add(notes, "the start is symmetric");
    }
    if (crashed->count <= setup->faults && !are_convex(corners, crashed->count)) {
        notes_add(notes, "the crashed robots are not the corners of a convex polygon");
    }
    if (has_no_pattern(setup->positions, crashed, setup->faults, text, sizeof text, scratch)) {
        notes_add(notes, "%s", text);
    } else if (mirror_blocks(&symmetry, corners, crashed->count, setup->faults)) {
        notes_add(notes,
                  "a mirror of the start runs through crashed robots, so the pattern may not form");
    }
}

// Section 2.1.
static void list_broken(const Setup *setup, bool all, Notes *notes) {
    size_t faults = setup->faults;
    if (setup->count > faults && setup->count < fewest_robots(faults)) {
        notes_add(notes,
                  "%zu robots are fewer than 2f + 1 = %zu, so the pattern may not form (Theorem 2)",
                  setup->count, fewest_robots(faults));
    }
    if (setup->crashed.count > faults) {
        notes_add(notes, "%zu robots have crashed, more than f = %zu", setup->crashed.count,
                  faults);
    }
    if (all) {
        Scratch scratch = scratch_new(2 * setup->count);
        list_broken_by_start(setup, notes, scratch);
        free(scratch.next);
    }
    if (all && setup->step_count > 0) {
        notes_add(notes, "a script adds faults after the start");
    }
}

// Beyond that growth the crashed robots would look like one point, and anything like a pattern. A
// run that forms leaves its enclosing circle at most three times in a row.
#define EITHER_WAY                                                                                 \
    .name = "conic", .unmet_text = "there is no pattern", .keys = KEYS, .starts_apart = true,      \
    .most_faults = MAX_FAULTS, .most_growth = 1e7, .most_growing_rounds = 6, .meeting = meeting,   \
    .miss = miss, .diagnose = diagnose, .fewest_robots = fewest_robots,                            \
    .merit_of = conic_merit_of, .list_broken = list_broken

static const Goal LOOSELY = {EITHER_WAY, .is_met = is_nearly_met, .symmetries = BY_ANY & ~BY_SCALE,
                             .is_impossible = is_far_from_possible,
                             .is_out_of_model = is_impossible};

const Goal CONIC_GOAL = {
    EITHER_WAY,
    .summary = "all robots are on one point, line, circle, parabola or conic, for f = 1 to 5",
    .is_met = is_met,
    .rest = REST_OF_PLACES,
    .symmetries = BY_ANY,
    .is_impossible = is_impossible,
    .loosely = &LOOSELY};
