// Robots in this process. Each still computes alone, from its own look.
#pragma once

#include "robotd/decider/decider.h"
#include "scheduler/swarm/swarm.h"

typedef struct {
    DeciderOptions decider;
    size_t robots;  // it serves any world of up to this many
    size_t threads; // 0 for one. The result is the same on any number, and a program gets one.
    // Only the outcome is kept, so a built-in algorithm is spared a crashed robot's answer where
    // that could change nothing.
    bool unobserved;
    // May be NULL. Called often, on the caller's thread, with the seconds that it may wait.
    void (*attend)(void *context, double seconds);
    void *context;
} LocalOptions;

Swarm *local_swarm_new(const Algorithm *algorithm, const LocalOptions *options);

// What a built-in algorithm makes of a robot's look.
static inline Decision local_decide(const Algorithm *algorithm, const World *world, size_t robot,
                                    const LookSpace *space) {
    View view = world_look(world, robot, space);
    view.random = algorithm->is_random ? world_coin(world, robot) : view.random;
    return algorithm->decide(&view, space->scratch);
}
