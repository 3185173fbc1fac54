// Which robots one robot sees, where sight is limited, blocked or unable to count.
#pragma once

#include "scheduler/world/world.h"

// A robot this much of the visibility beyond it is still seen, since algorithms go right up to it.
#define SIGHT_LEEWAY 2.3e-11

static inline double sight_reach(const World *world) {
    return world->setup->model.visibility * (1 + SIGHT_LEEWAY);
}

// Finds three points of which one hides another from the third, in about n^2 steps. No two may be
// in one place.
bool sight_find_row(const Point *points, size_t count, size_t row[3], Scratch scratch);

// Readies the world for this round's looks.
void sight_prepare(World *world);

// Writes their numbers, the robot's own first, and returns how many. `scratch` is for n points.
size_t sight_of(const World *world, size_t robot, size_t *seen, Scratch scratch);
