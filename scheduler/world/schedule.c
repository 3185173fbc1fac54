#include "scheduler/world/schedule.h"

#include "common/memory.h"
#include "scheduler/world/bound.h"
#include "scheduler/world/random.h"

#include <string.h>

static void wake(World *world, size_t index) {
    RobotState *robot = &world->robots[index];
    robot->does = world->setup->model.schedule->phases[robot->cycle.phase];
}

static size_t idle_rounds(const World *world, size_t robot) {
    return world->round - 1 - world->robots[robot].turn_in;
}

static size_t draw_below(const World *world, size_t bound) {
    Random random = random_from_key(world->round_key, 0, FOR_ONE_WAKER);
    return random_below(&random, bound);
}

static void draw_some(World *world) {
    const Model *model = &world->setup->model;
    bool any = false;
    for (size_t i = 0; i < world->count; i++) {
        Random random = random_from_key(world->round_key, i, FOR_WAKING);
        if (random_fraction(&random) < model->activation ||
            idle_rounds(world, i) >= model->max_idle) {
            wake(world, i);
            any = true;
        }
    }
    if (!any) {
        wake(world, draw_below(world, world->count));
    }
}

// How many more rounds the robot can wait; at most n, beyond which it never matters.
static size_t slack_of(const World *world, size_t robot) {
    size_t most = world->setup->model.max_idle;
    size_t slack = idle_rounds(world, robot) < most ? most - idle_rounds(world, robot) : 0;
    return slack < world->count ? slack : world->count;
}

// One a round, so if k + 1 robots can each wait k rounds at most, one of them must go now.
static void draw_one(World *world) {
    size_t *with_slack = allocate(world->count + 1, sizeof *with_slack);
    for (size_t i = 0; i < world->count; i++) {
        with_slack[slack_of(world, i)]++;
    }
    size_t slack = 0;
    size_t pressed = with_slack[0];
    while (pressed <= slack && slack < world->count) {
        pressed += with_slack[++slack];
    }
    free(with_slack);
    for (size_t i = 0, skip = draw_below(world, pressed); i < world->count; i++) {
        if (slack_of(world, i) <= slack && skip-- == 0) {
            wake(world, i);
            return;
        }
    }
}

// A robot that is soon due to look must not be held back then, so those that it would wait for step
// now. Within a cycle they are all ready to look with it.
static void hurry_the_slow(World *world) {
    const Model *model = &world->setup->model;
    size_t steps = strlen((const char *)model->schedule->phases);
    size_t since = 0;
    for (size_t i = 0; i < world->count; i++) {
        bool is_due =
            world->robots[i].cycle.phase == 0 && idle_rounds(world, i) + steps > model->max_idle;
        since = is_due && bound_waits_from(world, i) > since ? bound_waits_from(world, i) : since;
    }
    for (size_t i = 0; i < world->count; i++) {
        if (bound_last_look(world, i) < since) {
            wake(world, i);
        }
    }
}

static void keep_bound(World *world) {
    if (world->setup->model.schedule->wakes == WAKES_ANY) {
        hurry_the_slow(world);
    }
    size_t slowest = bound_hold_back(world);
    for (size_t i = 0; i < world->count; i++) {
        if (world->robots[i].does) {
            return;
        }
    }
    wake(world, slowest);
}

static bool wake_as_scripted(World *world) {
    bool just_one = world->setup->model.schedule->wakes == WAKES_ONE;
    bool any = false;
    for (size_t i = 0; world->scripted && i < world->count && !(any && just_one); i++) {
        if (world->robots[i].faults.woken) {
            wake(world, i);
            any = true;
        }
    }
    return any;
}

void schedule_wake(World *world, const RobotList *turn) {
    const Model *model = &world->setup->model;
    if (wake_as_scripted(world)) {
        return;
    }
    size_t listed = model_turn_in(model, world->round);
    turn = !turn && listed < model->turn_count ? &model->turns[listed] : turn;
    if (turn) {
        for (size_t i = 0; i < turn->count; i++) {
            wake(world, turn->robots[i]);
        }
    } else {
        (model->schedule->wakes == WAKES_ONE ? draw_one : draw_some)(world);
        if (model->bound) {
            keep_bound(world);
        }
    }
}
