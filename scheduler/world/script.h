// When steps act, and on whom.
#pragma once

#include "scheduler/world/action.h"

// The last round in which the step changes anything. A run does not end before it.
size_t step_last_round(const Step *step);

void script_add(World *world, const Step *step, bool live);
void script_apply(World *world);
void script_free(World *world);

// How many robots an entry acts on, and which, once it has begun.
size_t entry_size(const World *world, const ScriptEntry *entry);
size_t entry_robot(const ScriptEntry *entry, size_t index);

// The next round in which a step begins or ends; FOREVER if there is none.
size_t script_next_event(const World *world);

// How many robots the action would change now.
size_t script_pool_size(const World *world, const Action *action);

// Goes through the script without running it. Calls `on_idle` for a step that names a robot that it
// would not change. Returns the first step that has too few robots to draw from, or NULL.
typedef void IdleFunction(void *context, const Step *step, size_t robot);
const Step *script_rehearse(const Scenario *scenario, IdleFunction *on_idle, void *context);
