// Choices that are otherwise the schedule's: who steps, and whose move is stopped.
#include "scheduler/world/action/action.h"

static void fall_asleep(World *world, const Step *step, size_t robot) {
    (void)step;
    world->robots[robot].faults.asleep = true;
}

static void wake(World *world, const Step *step, size_t robot) {
    (void)step;
    world->robots[robot].faults.woken = true;
}

static void halt(World *world, const Step *step, size_t robot) {
    (void)step;
    world->robots[robot].faults.halted = true;
}

static const char *wake_objection(const Setup *setup, const Step *step) {
    Waking wakes = setup->model.schedule->wakes;
    size_t count = step->all ? setup->count : step->robots.count + step->random;
    if (wakes == WAKES_ALL) {
        return "under fsync every robot steps in every round; choose another schedule";
    }
    return wakes == WAKES_ONE && count > 1 ? "under sequential, exactly one robot steps" : NULL;
}

static const char *halt_objection(const Setup *setup, const Step *step) {
    (void)step;
    return setup->model.delta > 0 ? NULL : "moves are rigid; give delta, or use shorten";
}

const Action SLEEP_ACTION = {.name = "sleep",
                             .summary = "it is not activated",
                             .apply = fall_asleep,
                             .remark = "It is asleep, so any move is suppressed."};
const Action WAKE_ACTION = {.name = "wake",
                            .summary = "it steps, and only the robots so named do",
                            .apply = wake,
                            .suits = robot_is_anyone,
                            .objection = wake_objection,
                            .model_need = "a schedule other than fsync"};
const Action HALT_ACTION = {.name = "halt",
                            .summary = "the move that it decides on stops after delta",
                            .apply = halt,
                            .objection = halt_objection,
                            .model_need = "delta"};
