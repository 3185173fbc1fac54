// When steps act, and on whom.
#pragma once

#include "scheduler/world/action/action.h"

// The last round in which the step changes anything. A run does not end before it.
size_t step_last_round(const Step *step);

void script_add(World *world, const Step *step, bool live);
void script_copy(World *world, const World *from); // over a script that has been freed
void script_free(World *world);

// Ends the ranges that are over, and applies the steps of the round that has just begun.
// `before_step`, unless NULL, sees each step that begins in this round.
typedef void StepVisitor(void *context, const World *world, const Step *step);
void script_apply(World *world, StepVisitor *before_step, void *context);

// What this round's steps make of a robot's look, and of its move.
void script_bend_look(const World *world, size_t robot, Point *points, size_t count);
Point script_bend_move(const World *world, size_t robot, Point to);

// The last of this round's steps that does that to the robot, or NULL.
const Step *script_step_on(const World *world, const Action *action, size_t robot);

// Whether the step would make any difference to the robot, as it is now.
bool step_changes(const Step *step, const RobotState *robot);

// How many robots an entry acts on, and which, once it has begun.
size_t entry_size(const World *world, const ScriptEntry *entry);
size_t entry_robot(const ScriptEntry *entry, size_t index);
bool entry_acts_on(const ScriptEntry *entry, size_t robot); // in this round

// The next round in which a step begins or ends; FOREVER if there is none.
size_t script_next_event(const World *world);

// How many robots the action would change now.
size_t script_pool_size(const World *world, const Action *action);
