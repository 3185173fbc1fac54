// One round of the world: world_begin_round(), a world_look() and a world_answer() for each robot
// that wants a look, then world_end_round().
#pragma once

#include "scheduler/world/look.h"

// An epoch ends when every live robot has finished a cycle that it began in it.
bool world_epoch_is_over(const World *self);

// Applies the script, and settles who steps.
void world_begin_round(World *self);

// The same, where the caller says who steps. "Part of the move" is then half.
void world_begin_turn(World *self, const RobotList *turn);

// Touches that robot alone, so many threads may answer at once.
static inline void world_answer(World *self, size_t robot, Decision decision) {
    RobotState *state = &self->robots[robot];
    if (!state->faults.dropped[MESSAGE_MOVE]) {
        state->answered = true;
        state->way = frame_vector_out(&state->frame, decision.to);
        state->destination = point_add(state->frame.origin, state->way);
        state->cycle.light = decision.light;
    }
}

// In place of world_answer(): one that a trace recorded, in the world's coordinates.
void world_restore_answer(World *self, size_t robot, Decision decision);

void world_end_round(World *self);

// In place of world_end_round(): leaves the robots where a trace recorded them.
void world_restore_round(World *self, const Place *places);
