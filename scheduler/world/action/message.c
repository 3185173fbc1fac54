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

const Action DROP_ACTION = {.name = "drop",
                            .summary = "a message is lost",
                            .apply = drop,
                            .suits = robot_is_running,
                            .takes_message = true};
const Action DELAY_ACTION = {
    .name = "delay",
    .summary = "a message is held back",
    .apply = delay,
    .suits = robot_is_running,
    .need = NEEDS_SOCKETS,
    .amount = {.key = "ms", .usual = 100, .most = 600000, .help = "delay: by how long"},
    .takes_message = true};
const Action DUPLICATE_ACTION = {.name = "duplicate",
                                 .summary = "a message is sent twice",
                                 .apply = duplicate,
                                 .suits = robot_is_running,
                                 .need = NEEDS_SOCKETS,
                                 .takes_message = true};
const Action CUT_ACTION = {.name = "cut",
                           .summary = "it is cut off, and counts as crashed",
                           .apply = cut_off,
                           .suits = robot_is_running};
