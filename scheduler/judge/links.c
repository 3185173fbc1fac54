// Two correct robots that are within sight's reach of each other stay so.
#include "scheduler/judge/invariant.h"
#include "scheduler/world/sight.h"

// A robot that was within reach of this one, and is no longer; n if none.
static size_t find_lost(const World *world, const Neighbours *before, size_t robot, size_t *near) {
    size_t count = neighbours_near(before, world->before[robot], near);
    double reach = before->reach * before->reach;
    size_t lost = world->count;
    for (size_t i = 0; i < count; i++) {
        if (point_distance_squared(world->positions[robot], world->positions[near[i]]) > reach &&
            robot_is_correct(&world->robots[near[i]]) && near[i] < lost) {
            lost = near[i];
        }
    }
    return lost;
}

static bool is_broken(const Evidence *evidence, Judgement *judgement) {
    const World *world = evidence->world;
    Scratch scratch = evidence->scratch;
    size_t *near = scratch_take(&scratch, world->count + 1, sizeof *near);
    // The world's own are as this round's looks saw them, which is after any displacement.
    Neighbours own = {0};
    if (world->displaced) {
        neighbours_sort(&own, world->before, world->count, sight_reach(world));
    }
    const Neighbours *before = world->displaced ? &own : &world->neighbours;
    size_t pair[2] = {0, world->count};
    for (size_t rank = 0; rank < before->count && pair[1] == world->count; rank++) {
        size_t robot = pair[0] = before->robots[rank];
        if (!point_equal(world->before[robot], world->positions[robot]) &&
            robot_is_correct(&world->robots[robot])) {
            pair[1] = find_lost(world, before, robot, near);
        }
    }
    neighbours_free(&own);
    if (pair[1] == world->count) {
        return false;
    }
    judgement->breach[0] = world->positions[pair[0]];
    judgement->breach[1] = world->positions[pair[1]];
    return judgement_end(judgement, CAUSE_BROKEN,
                         "robots %zu and %zu were within sight, and are now %.6g apart",
                         pair[pair[0] > pair[1]], pair[pair[0] < pair[1]],
                         point_distance(judgement->breach[0], judgement->breach[1]));
}

static const char *objection(const Setup *setup) {
    return setup->model.visibility > 0 ? NULL : "without visibility: no robot is ever too far";
}

// The visibility is the model's length, which a search allows for.
const Invariant LINKS_INVARIANT = {
    .name = "links",
    .summary = "two correct robots that are within the visibility of each other stay so",
    .is_broken = is_broken,
    .symmetries = BY_ANY,
    .allows_one_by_one = true,
    .objection = objection};
