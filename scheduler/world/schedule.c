#include "scheduler/world/schedule.h"

#include "common/memory.h"
#include "scheduler/world/random.h"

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
    }
}
