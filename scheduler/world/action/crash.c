// A crashed robot still looks and answers, and nothing comes of it.
#include "scheduler/world/action/action.h"

static bool is_crashed(const RobotState *robot) { return robot->crashed; }
static bool is_not_crashed(const RobotState *robot) { return !robot->crashed; }
static size_t crashed_until(const RobotState *robot) { return robot->crashed_until; }

static void crash(World *world, const Step *step, size_t robot) {
    world->robots[robot].crashed = true;
    hold_until(&world->robots[robot].crashed_until, step);
}

static void recover(World *world, const Step *step, size_t robot) {
    (void)step;
    world->robots[robot].crashed = false;
    world->robots[robot].crashed_until = 0;
}

const Action CRASH_ACTION = {.name = "crash",
                             .summary = "its moves are suppressed",
                             .apply = crash,
                             .suits = is_not_crashed,
                             .span = LASTS_FOR_GOOD,
                             .release = recover,
                             .release_name = "recover",
                             .held_until = crashed_until};
const Action RECOVER_ACTION = {.name = "recover",
                               .summary = "its moves count again",
                               .apply = recover,
                               .suits = is_crashed,
                               .span = LASTS_FOR_GOOD};
