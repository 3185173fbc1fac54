#include "scheduler/world/bound.h"

#include "common/memory.h"

#include <string.h>

// Whatever the turns, the robots' phases repeat within four laps.
enum { LAPS = 2 * 4 + 1 };

// Gives the round that it forgets.
static size_t remember(uint32_t *looks, size_t bound, size_t round) {
    size_t oldest = looks[bound - 1];
    memmove(looks + 1, looks, (bound - 1) * sizeof *looks);
    looks[0] = (uint32_t)round;
    return oldest;
}

void bound_note_looks(World *world) {
    size_t bound = world->setup->model.bound;
    for (size_t i = 0; i < world->count; i++) {
        if (world->robots[i].does & DOES_LOOK) {
            remember(world->looks + i * bound, bound, world->round);
        }
    }
}

// A sleeper that takes no step might never look, so nobody waits for it.
static bool is_waited_for(const World *world, size_t robot) {
    return !world->robots[robot].faults.asleep ||
           !schedule_splits_cycles(world->setup->model.schedule);
}

size_t bound_hold_back(World *world) {
    size_t since = world->round; // every robot has looked in this round or later, or looks now
    size_t first = 0;
    size_t oldest = world->round;
    for (size_t i = 0; i < world->count; i++) {
        size_t last = is_waited_for(world, i) ? bound_last_look(world, i) : world->round;
        since = last < since && !(world->robots[i].does & DOES_LOOK) ? last : since;
        first = last < oldest ? i : first;
        oldest = last < oldest ? last : oldest;
    }
    for (size_t i = 0; i < world->count; i++) {
        if (world->robots[i].does & DOES_LOOK && bound_waits_from(world, i) > since) {
            world->robots[i].does = 0;
        }
    }
    return first;
}

size_t bound_broken_by_turns(const Setup *setup, size_t *robot) {
    const Model *model = &setup->model;
    size_t phases = strlen((const char *)model->schedule->phases);
    size_t lap = model->repeat_from ? model->turn_count - model->repeat_from + 1 : 0;
    uint32_t *looks = allocate(setup->count * model->bound, sizeof *looks);
    size_t *steps = allocate(setup->count, sizeof *steps);
    size_t broken_in = 0;
    size_t too_old = 0; // some robot has looked in this round, and `bound` times since
    for (size_t round = 1; round <= model->turn_count + LAPS * lap && !broken_in; round++) {
        const RobotList *turn = &model->turns[model_turn_in(model, round)];
        size_t was_too_old = too_old;
        for (const size_t *i = turn->robots; i < turn->robots + turn->count; i++) {
            uint32_t *own = looks + *i * model->bound;
            if (steps[*i]++ % phases != 0) {
                continue;
            }
            if (own[0] < was_too_old) {
                broken_in = round;
                *robot = *i;
            }
            size_t forgotten = remember(own, model->bound, round);
            too_old = forgotten > too_old ? forgotten : too_old;
        }
    }
    free(looks);
    free(steps);
    return broken_in;
}
