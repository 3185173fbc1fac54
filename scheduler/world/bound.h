// The key `bound`: between two looks of one robot, no other looks more than so many times.
#pragma once

#include "scheduler/world/world.h"

// Of all robots together, no more looks than this are remembered.
enum { MOST_BOUND = 1000, MOST_REMEMBERED_LOOKS = 10000000 };

// Amends who was drawn to step, so that the bound is kept. Gives the robot whose last look is
// the oldest, which may always step.
size_t bound_hold_back(World *world);

// The round of the look that a robot's next must not follow too soon: every other robot must have
// looked in it or since. 0 if there is none.
static inline size_t bound_waits_from(const World *world, size_t robot) {
    return world->looks[(robot + 1) * world->setup->model.bound - 1];
}

static inline size_t bound_last_look(const World *world, size_t robot) {
    return world->looks[robot * world->setup->model.bound];
}

// Once it is settled who looks in this round.
void bound_note_looks(World *world);

// The first round in which the setup's turns break its bound, and who has then waited too long. 0
// if there is none.
size_t bound_broken_by_turns(const Setup *setup, size_t *robot);
