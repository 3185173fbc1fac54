#include "scheduler/run/run.h"

#include "common/memory.h"
#include "scheduler/world/script.h"

Run run_new(const Scenario *scenario) {
    World *world = world_new(scenario);
    return (Run){world, progress_new(world), allocate(world->count, sizeof(bool)),
                 allocate(world->count, sizeof(bool))};
}

void run_free(Run *run) {
    world_destroy(&run->world);
    progress_free(&run->progress);
    free(run->ever_lost);
    free(run->ever_waited_for);
    *run = (Run){0};
}

void run_add_step(Run *run, const Step *step) {
    script_add(run->world, step, true);
    progress_reopen(&run->progress, run->world);
}

void run_review_round(Run *run) {
    for (size_t i = 0; i < run->world->count; i++) {
        run->ever_lost[i] |= run->world->robots[i].lost;
        run->ever_waited_for[i] |= run->world->robots[i].waited_for;
    }
    progress_update(&run->progress, run->world);
}

bool run_play_round(Run *run, Swarm *swarm, Error *error) {
    if (!swarm->collect(swarm, run->world, error)) {
        return false;
    }
    world_end_round(run->world);
    run_review_round(run);
    return true;
}

bool run_to_end(Run *run, Swarm *swarm, Error *error) {
    while (run_is_open(run)) {
        world_begin_round(run->world);
        if (!run_play_round(run, swarm, error)) {
            return false;
        }
    }
    return true;
}

bool run_passed(const Run *run) {
    char why[8];
    return progress_passed(&run->progress, &run->world->scenario->expect, why, sizeof why);
}
