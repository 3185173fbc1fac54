// What a robot sees. A look does not change the world, so many threads may take them at once.
#pragma once

#include "scheduler/world/world.h"

// Holds one look at a time.
typedef struct {
    Point *points;
    int32_t *lights;
    size_t *robots;
    Scratch scratch; // enough for an algorithm too, and free between looks
} LookSpace;

LookSpace look_space_new(size_t robots);
void look_space_free(LookSpace *space);

// Whether it is the robot's turn to look, and the look would reach it.
static inline bool world_wants_look(const World *self, size_t robot) {
    const RobotState *state = &self->robots[robot];
    return state->does & DOES_LOOK && robot_is_reachable(state) &&
           !state->faults.dropped[MESSAGE_LOOK];
}

// All robots, in the order in which looks are cheapest: neighbours see much the same robots, which
// are then in the cache. The round must have begun.
static inline size_t world_robot_by_place(const World *self, size_t rank) {
    return self->neighbours.robots ? self->neighbours.robots[rank] : rank;
}

// In the robot's frame, and in an order that says nothing. It must be the robot's turn to look.
// The view's `random` is left out: see world_coin().
View world_look(const World *self, size_t robot, const LookSpace *space);

// The `random` of that look.
double world_coin(const World *self, size_t robot);

// Writes who is who in that look into the space's `robots`.
void world_look_order(const World *self, size_t robot, const LookSpace *space);
