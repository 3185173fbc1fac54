// How near two robots come in a round, if they go straight, each at a steady speed, and start and
// end together.
#pragma once

#include "scheduler/world/world.h"

typedef struct {
    double distance; // 0 where only rounding parts them
    size_t robots[2];
    double time; // from 0 to 1
} Approach;

// Of two robots that come nearer than `bound`, the nearest; if none do, it has that distance and
// names no robot. Pairs that were looked at in an earlier round, and have not moved, are left out.
// Without `on_the_way`, only the round's end counts.
Approach closest_approach(const World *world, bool on_the_way, double bound, Scratch scratch);
