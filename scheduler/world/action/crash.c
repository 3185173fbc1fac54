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

const Action CRASH_ACTION = {"crash",
                             "its moves are suppressed",
                             crash,
                             .suits = is_not_crashed,
                             .span = LASTS_FOR_GOOD,
                             recover,
                             "recover",
                             crashed_until};
const Action RECOVER_ACTION = {"recover", "its moves count again", recover, .suits = is_crashed,
                               .span = LASTS_FOR_GOOD};
