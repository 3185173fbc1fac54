// Who takes a step in a round.
#pragma once

#include "scheduler/world/world.h"

// Sets `does` for those that step, once the script has had its say. `turn`, unless NULL, names
// them. Not for a schedule that wakes all.
void schedule_wake(World *world, const RobotList *turn);
