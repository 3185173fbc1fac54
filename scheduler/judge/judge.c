#include "scheduler/judge/judge.h"

#include "common/bounds.h"
#include "common/geometry/coincident.h"
#include "scheduler/world/byzantine.h"
#include "scheduler/world/meeting.h"

#include <stdio.h>
#include <string.h>

// Robots that have come this many times farther than their last stride have slowed down to it.
static const double CREEPING = 1e5;

bool world_is_at_rest(const World *world, Rest rest) {
    bool lights_count = rest_is_broken(rest, false, world->recoloured_in > world->moved_in);
    size_t changed_in = lights_count ? world->recoloured_in : world->moved_in;
    for (size_t i = 0; i < world->count && rest != REST_NOT_NEEDED; i++) {
        const RobotState *robot = &world->robots[i];
        if (robot_is_correct(robot) &&
            rest_is_broken(rest, robot->stayed_in <= changed_in, !robot->keeps_light)) {
            return false;
        }
    }
    return true;
}

size_t world_kept_apart(const World *world) {
    size_t robot = world->setup->meeting == MEET_NEVER ? world->count : 0;
    while (robot < world->count &&
           (!world->robots[robot].kept_apart || robot_is_down(&world->robots[robot]))) {
        robot++;
    }
    return robot;
}

// `what` may be the judgement's own reason.
static bool end_as_broken(const Evidence *evidence, const char *subject, const char *what,
                          Judgement *judgement) {
    char when[32] = "at the start";
    char copy[sizeof judgement->reason];
    if (evidence->world->round > 0) {
        snprintf(when, sizeof when, "in round %zu", evidence->world->round);
    }
    snprintf(copy, sizeof copy, "%s", what);
    return judgement_end(judgement, CAUSE_BROKEN, "%s %s: %s", subject, when, copy);
}

static bool breaks_invariant(const Evidence *evidence, Judgement *judgement) {
    judgement->breach[0] = judgement->breach[1] = (Point){NAN, NAN};
    for (unsigned left = evidence->problem.always; left; left &= left - 1) {
        const Invariant *invariant = INVARIANTS[__builtin_ctz(left)];
        if (invariant->is_broken(evidence, judgement)) {
            char subject[64];
            snprintf(subject, sizeof subject, "`%s` is broken", invariant->name);
            return end_as_broken(evidence, subject, judgement->reason, judgement);
        }
    }
    return evidence->ruling && evidence->ruling->broken[0] &&
           end_as_broken(evidence, "the judge objects", evidence->ruling->broken, judgement);
}

// Halve a gap 53 times and it is 0, so a swarm that only converges would seem to gather.
static bool has_shrunk_to_rounding(const Evidence *evidence, Box all) {
    const World *world = evidence->world;
    if (world->setup->meeting == MEET_NEVER || world->movers == 0 ||
        evidence->problem.goal->rest == REST_NOT_NEEDED) {
        return false;
    }
    double floor = meeting_floor(all);
    return world->longest_move <= floor && world_live_extent(world) <= floor;
}

static bool is_beyond_doubles(const Evidence *evidence, Judgement *judgement) {
    const World *world = evidence->world;
    Box box = box_around(world->positions, world->count);
    double farthest = greater(point_length(box.low), point_length(box.high));
    double most_growth = evidence->problem.goal->most_growth;
    judgement->extent = point_distance(box.low, box.high);
    if (!(farthest < 1e10 * MAX_COORDINATE) ||
        (most_growth > 0 && judgement->extent > most_growth * world->scripted_extent)) {
        return judgement_end(judgement, CAUSE_GROWS, "the swarm grows without end");
    }
    return has_shrunk_to_rounding(evidence, box) &&
           judgement_end(judgement, CAUSE_CONVERGES,
                         "the robots only converge: by round %zu they are so close that rounding "
                         "would decide whether they meet",
                         world->round);
}

// Two robots in one place that are both live, or both down.
static bool find_stuck_pair(const World *world, size_t pair[2], Scratch scratch) {
    Point *places = scratch_take(&scratch, world->count, sizeof *places);
    size_t *robots = scratch_take(&scratch, world->count, sizeof *robots);
    for (int down = 0; down < 2; down++) {
        size_t count = 0;
        for (size_t i = 0; i < world->count; i++) {
            places[count] = world->positions[robots[count] = i];
            count += robot_is_down(&world->robots[i]) == down;
        }
        if (find_coincident(places, count, pair, scratch)) {
            pair[0] = robots[pair[0]];
            pair[1] = robots[pair[1]];
            return true;
        }
    }
    return false;
}

// A move below rounding counts as staying, so robots that only close in on a figure would stop on
// it.
static bool has_crept_to_rest(const World *world) {
    double floor = meeting_floor(box_around(world->positions, world->count));
    return world->last_stride <= floor && world->travelled > CREEPING * world->last_stride;
}

static void judge_robots(const Evidence *evidence, bool heeds_rest, Judgement *judgement) {
    const World *world = evidence->world;
    const Goal *goal = evidence->problem.goal;
    size_t pair[2];
    bool shared = world->setup->meeting == MEET_NEVER &&
                  find_coincident(world->positions, world->count, pair, evidence->scratch);
    // A live robot can still walk away from a crashed one.
    if (shared &&
        (robot_is_down(&world->robots[pair[0]]) == robot_is_down(&world->robots[pair[1]]) ||
         (heeds_rest && world_is_at_rest(world, REST_OF_PLACES)) ||
         find_stuck_pair(world, pair, evidence->scratch))) {
        judgement_end(judgement, CAUSE_COLLISION,
                      "robots %zu and %zu are at one place, and cannot part",
                      number_with_byzantine(world->setup, pair[0]),
                      number_with_byzantine(world->setup, pair[1]));
        return;
    }
    bool rests = !heeds_rest || world_is_at_rest(world, goal->rest);
    if (heeds_rest && rests && goal->rest != REST_NOT_NEEDED &&
        world_kept_apart(world) < world->count && world_is_at_rest(world, REST_OF_ALL)) {
        judgement_end(judgement, CAUSE_CONVERGES,
                      "the robots only converge: by round %zu robot %zu is so close to another "
                      "that rounding would decide whether they meet",
                      world->round, number_with_byzantine(world->setup, world_kept_apart(world)));
        return;
    }
    judgement->met = rests && !shared && goal->is_met(evidence, &judgement->outline);
    judgement->outline.present &= judgement->met;
    if (judgement->met && heeds_rest && goal->refuses_creeping && has_crept_to_rest(world)) {
        judgement_end(judgement, CAUSE_CONVERGES,
                      "the robots only converge: by round %zu their moves are so short that "
                      "rounding has stopped them",
                      world->moved_in);
    }
}

// No goal need know of Byzantine robots: it is shown a world without them.
static void judge_goal(const Evidence *evidence, bool heeds_rest, Judgement *judgement) {
    const Goal *goal = evidence->problem.goal;
    const Setup *setup = evidence->world->setup;
    if (setup->model.has_byzantine) {
        World rest = world_without_byzantine(evidence->world);
        Evidence others = *evidence;
        others.world = &rest;
        judge_robots(&others, heeds_rest, judgement);
        judgement->outline.robot =
            judgement->outline.present ? number_with_byzantine(setup, judgement->outline.robot) : 0;
        world_without_byzantine_free(&rest);
    } else {
        judge_robots(evidence, heeds_rest, judgement);
    }
    if (!judgement->cause && !judgement->met && goal->is_impossible &&
        goal->is_impossible(evidence, judgement->reason, sizeof judgement->reason)) {
        judgement->cause = CAUSE_NO_PATTERN;
    }
}

void judge(const Evidence *evidence, unsigned what, Judgement *judgement) {
    judgement->cause = CAUSE_NONE;
    judgement->met = judgement->outline.present = false;
    bool is_over = (what & JUDGE_INVARIANTS && breaks_invariant(evidence, judgement)) ||
                   (what & JUDGE_SIZE && is_beyond_doubles(evidence, judgement));
    if (!is_over && what & (JUDGE_GOAL | JUDGE_PLACES)) {
        judge_goal(evidence, what & JUDGE_GOAL, judgement);
    }
}
