#include "scheduler/world/progress.h"

#include "common/bounds.h"
#include "common/geometry/coincident.h"
#include "common/geometry/tolerance.h"
#include "common/memory.h"
#include "scheduler/world/obstacle.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

// A run that forms leaves its enclosing circle at most three times in a row.
enum { MOST_GROWING_ROUNDS = 6 };
static const double GROWTH = 1.1;
// Beyond this the crashed robots would look like one point, and anything through it like a pattern.
static const double MOST_GROWTH = 1e7;

Progress progress_new(const World *world) {
    double extent = points_extent(world->positions, world->count);
    return (Progress){.outcome = OUTCOME_OPEN,
                      .round_limit = world->scenario->max_rounds,
                      .extent = extent,
                      .checkpoint = allocate(world->count, sizeof(Point)),
                      .scratch = scratch_new(2 * world->count)};
}

void progress_free(Progress *progress) {
    free(progress->checkpoint);
    free(progress->scratch.next);
    *progress = (Progress){0};
}

void progress_reopen(Progress *progress, const World *world) {
    progress->outcome = OUTCOME_OPEN;
    progress->round_limit = world->round + world->scenario->max_rounds;
}

void progress_interrupt(Progress *progress, const char *reason) {
    progress->outcome = OUTCOME_INTERRUPTED;
    progress->cause = NULL;
    progress->verdict.formed = false;
    snprintf(progress->reason, sizeof progress->reason, "%s", reason);
}

typedef struct {
    size_t *robots;
    Point *points;
    size_t count;
} Down;

static Down robots_down(const World *world, Scratch *scratch) {
    Down down = {scratch_take(scratch, world->count, sizeof(size_t)),
                 scratch_take(scratch, world->count, sizeof(Point)), 0};
    for (size_t i = 0; i < world->count; i++) {
        if (robot_is_down(&world->robots[i])) {
            down.robots[down.count] = i;
            down.points[down.count++] = world->positions[i];
        }
    }
    return down;
}

// Adds which of the paper's assumptions is to blame, where one plainly is.
static void add_diagnosis(Progress *progress, const World *world) {
    Scratch scratch = progress->scratch;
    Down down = robots_down(world, &scratch);
    size_t faults = world->scenario->faults;
    char *end = progress->reason + strlen(progress->reason);
    size_t room = sizeof progress->reason - (size_t)(end - progress->reason);
    if (world->scenario->goal == GOAL_NONE) {
        return;
    }
    if (down.count > faults) {
        snprintf(end, room, "; %zu robots have crashed, and f is %zu", down.count, faults);
    } else if (faults > 1 && world->count <= 2 * faults) {
        snprintf(end, room, "; %zu robots are too few for f = %zu, which needs %zu (Theorem 2)",
                 world->count, faults, 2 * faults + 1);
    } else if (faults > 1 && progress->extent > 0) {
        Symmetry symmetry =
            symmetry_of(world->positions, world->count, world->positions[0], scratch);
        if (mirror_blocks(&symmetry, down.points, down.count, faults, scratch)) {
            snprintf(end, room,
                     "; the swarm has a mirror that runs through crashed robots (of %s), so mirror "
                     "twins can neither agree on their pattern nor keep apart on it",
                     robot_names(down.robots, down.count).text);
        } else if (symmetry.order > 1) {
            snprintf(end, room,
                     "; the swarm keeps a %zu-fold rotational symmetry that no pattern "
                     "through the crashed robots has",
                     symmetry.order);
        }
    }
}

PRINTF_LIKE(4)
static void give_up(Progress *progress, const World *world, const char *cause, const char *format,
                    ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(progress->reason, sizeof progress->reason, format, arguments);
    va_end(arguments);
    progress->outcome = OUTCOME_NOT_FORMED;
    progress->cause = cause;
    progress->verdict.formed = false;
    add_diagnosis(progress, world);
}

static bool has_collision(Progress *progress, const World *world) {
    size_t pair[2];
    if (world->scenario->faults == 1 ||
        !find_coincident(world->positions, world->count, pair, progress->scratch)) {
        return false;
    }
    // A live robot can still walk away from a crashed one.
    if (world->restless &&
        robot_is_down(&world->robots[pair[0]]) != robot_is_down(&world->robots[pair[1]])) {
        return false;
    }
    give_up(progress, world, "collision", "robots %zu and %zu are at one place, and cannot part",
            pair[0], pair[1]);
    return true;
}

static bool has_obstacle(Progress *progress, const World *world) {
    Scratch scratch = progress->scratch;
    Down down = robots_down(world, &scratch);
    size_t faults = world->scenario->faults;
    Obstacle obstacle = obstacle_among(down.points, down.count, faults, scratch);
    if (obstacle.kind == OBSTACLE_NONE) {
        return false;
    }
    progress->outcome = OUTCOME_UNSOLVABLE;
    progress->cause = "no_pattern";
    obstacle_describe(&obstacle, down.robots, down.count, faults, progress->reason,
                      sizeof progress->reason);
    return true;
}

static bool is_at_checkpoint(const Progress *progress, const World *world) {
    double reach = SAME_SHAPE * progress->extent;
    for (size_t i = 0; i < world->count; i++) {
        if (point_distance_squared(world->positions[i], progress->checkpoint[i]) > reach * reach) {
            return false;
        }
    }
    return true;
}

static void watch_for_cycles(Progress *progress, const World *world) {
    size_t age = world->round - progress->checkpoint_round;
    if (progress->checkpoint_round && is_at_checkpoint(progress, world)) {
        give_up(progress, world, "cycles",
                "the run cycles: after round %zu the robots are back where "
                "round %zu left them",
                world->round, progress->checkpoint_round);
    } else if (!progress->checkpoint_round || age >= progress->checkpoint_age_limit) {
        progress->checkpoint_age_limit = progress->checkpoint_round ? 2 * age : 2;
        progress->checkpoint_round = world->round;
        memcpy(progress->checkpoint, world->positions, world->count * sizeof(Point));
    }
}

static bool outgrew_doubles(Progress *progress, const World *world) {
    Box box = box_around(world->positions, world->count);
    double extent = point_distance(box.low, box.high);
    progress->growing_rounds =
        extent > GROWTH * progress->extent ? progress->growing_rounds + 1 : 0;
    progress->extent = extent;
    double farthest = greater(point_length(box.low), point_length(box.high));
    return !(farthest < 1e10 * MAX_COORDINATE) ||
           (world->scenario->goal == GOAL_CONIC && extent > MOST_GROWTH * world->scripted_extent);
}

// Only once the script has no more to say: until then, anything may yet change.
static void judge(Progress *progress, const World *world) {
    const Scenario *scenario = world->scenario;
    bool wants_conic = scenario->goal == GOAL_CONIC;
    if (wants_conic && has_collision(progress, world)) {
        return;
    }
    if (!world->restless) {
        size_t faults = !wants_conic && progress->extent == 0 ? 1 : scenario->faults;
        progress->verdict = verdict_on(world->positions, world->count, faults, progress->scratch);
        if (wants_conic ? progress->verdict.formed : world->complete) {
            progress->outcome = OUTCOME_FORMED;
            return;
        }
    }
    if ((wants_conic && has_obstacle(progress, world)) || world->scripted) {
        return;
    }
    if (!world->restless) {
        give_up(progress, world, "stalled",
                "the run stalled: nobody moves, yet there is no pattern");
    } else if (wants_conic && progress->growing_rounds >= MOST_GROWING_ROUNDS) {
        give_up(progress, world, "grows", "the swarm grows without end");
    } else {
        watch_for_cycles(progress, world);
    }
}

void progress_update(Progress *progress, const World *world) {
    progress->outcome = OUTCOME_OPEN;
    progress->cause = NULL;
    progress->verdict.formed = false;
    if (world->movers > 0 || world->displaced) {
        progress->last_moving_round = world->round;
    }
    if (outgrew_doubles(progress, world)) {
        give_up(progress, world, "grows", "the swarm grows without end");
        return;
    }
    if (world->scripted) {
        progress->growing_rounds = progress->checkpoint_round = 0;
    }
    if (world->round >= world->last_step_round) {
        judge(progress, world);
    }
    if (progress->outcome == OUTCOME_OPEN && world->round >= progress->round_limit) {
        give_up(progress, world, "round_limit",
                "the robots had not come to rest by round %zu, the "
                "last that max_rounds allows",
                world->round);
    }
}

bool progress_passed(const Progress *progress, const Expectation *expect, char *why, size_t size) {
    Outcome wanted = expect->given ? expect->outcome : OUTCOME_FORMED;
    const Verdict *verdict = &progress->verdict;
    if (progress->outcome != wanted) {
        snprintf(why, size, "expected the outcome %s", OUTCOME_NAMES[wanted]);
    } else if (expect->given && expect->shape != SHAPE_COUNT &&
               !(verdict->formed && verdict->shape == expect->shape)) {
        snprintf(why, size, "expected the shape %s", SHAPE_NAMES[expect->shape]);
    } else if (expect->given && progress->last_moving_round > expect->rounds) {
        snprintf(why, size, "expected at most %zu rounds", expect->rounds);
    } else {
        return true;
    }
    return false;
}
