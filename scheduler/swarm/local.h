// Robots in this process. Each still computes alone, from its own look.
#pragma once

#include "scheduler/swarm/swarm.h"

struct Hub;

// Serves any world of up to `robots` robots, with the same result on any number of threads.
// It keeps `hub`, which may be NULL, attended.
Swarm *local_swarm_new(const Algorithm *algorithm, size_t robots, size_t threads, struct Hub *hub);

// The same, on one thread, for runs of which only the outcome is kept. Where a crashed robot's
// answer could change nothing, it is not computed.
Swarm *unobserved_swarm_new(const Algorithm *algorithm, size_t robots);

// What a built-in algorithm makes of a robot's look.
static inline Decision local_decide(const Algorithm *algorithm, const World *world, size_t robot,
                                    const LookSpace *space) {
    View view = world_look(world, robot, space);
    view.random = algorithm->is_random ? world_coin(world, robot) : view.random;
    return algorithm->decide(&view, space->scratch);
}
