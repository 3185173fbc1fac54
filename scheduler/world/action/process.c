// Signals to a robot's process. The swarm brings the real processes into line with these marks.
#include "scheduler/world/action/action.h"

static bool is_not_killed(const RobotState *robot) { return robot->process != PROCESS_KILLED; }
static size_t killed_until(const RobotState *robot) { return robot->killed_until; }
static size_t frozen_until(const RobotState *robot) { return robot->frozen_until; }

static void settle(RobotState *robot) {
    robot->process = robot->frozen_until ? PROCESS_FROZEN : PROCESS_RUNNING;
    robot->process = robot->killed_until ? PROCESS_KILLED : robot->process;
}

static void kill_process(World *world, const Step *step, size_t robot) {
    hold_until(&world->robots[robot].killed_until, step);
    settle(&world->robots[robot]);
}

static void freeze(World *world, const Step *step, size_t robot) {
    hold_until(&world->robots[robot].frozen_until, step);
    settle(&world->robots[robot]);
}

static void thaw(World *world, const Step *step, size_t robot) {
    (void)step;
    world->robots[robot].frozen_until = 0;
    settle(&world->robots[robot]);
}

static void revive(World *world, const Step *step, size_t robot) {
    (void)step;
    world->robots[robot].killed_until = 0;
    world->robots[robot].abandoned = false;
    world->robots[robot].restarts++;
    settle(&world->robots[robot]);
}

static void restart(World *world, const Step *step, size_t robot) {
    thaw(world, step, robot);
    revive(world, step, robot);
}

const Action KILL_ACTION = {.name = "kill",
                            .summary = "SIGKILL; it counts as crashed",
                            .apply = kill_process,
                            .suits = is_not_killed,
                            .span = LASTS_FOR_GOOD,
                            .release = revive,
                            .release_name = "restart",
                            .held_until = killed_until,
                            .need = NEEDS_PROCESSES};
const Action FREEZE_ACTION = {.name = "freeze",
                              .summary = "SIGSTOP; it counts as crashed",
                              .apply = freeze,
                              .suits = robot_is_running,
                              .span = LASTS_FOR_GOOD,
                              .release = thaw,
                              .release_name = "thaw",
                              .held_until = frozen_until,
                              .need = NEEDS_PROCESSES};
const Action THAW_ACTION = {.name = "thaw",
                            .summary = "SIGCONT",
                            .apply = thaw,
                            .suits = robot_is_frozen,
                            .span = LASTS_FOR_GOOD,
                            .need = NEEDS_PROCESSES};
const Action RESTART_ACTION = {.name = "restart",
                               .summary = "a new process takes its place",
                               .apply = restart,
                               .suits = robot_is_anyone,
                               .need = NEEDS_PROCESSES};
