// Faults of a robot's looks and moves on their way.
#include "scheduler/world/action/action.h"

static void drop(World *world, const Step *step, size_t robot) {
    world->robots[robot].faults.dropped[step->message] = true;
}

static void delay(World *world, const Step *step, size_t robot) {
    world->robots[robot].faults.delay[step->message] += step->amount / 1e3;
}

static void duplicate(World *world, const Step *step, size_t robot) {
    world->robots[robot].faults.duplicated[step->message]++;
}

static void cut_off(World *world, const Step *step, size_t robot) {
    (void)step;
    world->robots[robot].faults.cut_off = true;
}

const Action DROP_ACTION = {"drop", "a message is lost", drop, .suits = robot_is_running,
                            .takes_message = true};
const Action DELAY_ACTION = {"delay",
                             "a message is held back",
                             delay,
                             .suits = robot_is_running,
                             .need = NEEDS_SOCKETS,
                             {"ms", 100, 600000, "delay: by how long"},
                             .takes_message = true};
const Action DUPLICATE_ACTION = {
    "duplicate",           "a message is sent twice", duplicate, .suits = robot_is_running,
    .need = NEEDS_SOCKETS, .takes_message = true};
const Action CUT_ACTION = {"cut", "it is cut off, and counts as crashed", cut_off,
                           .suits = robot_is_running};
