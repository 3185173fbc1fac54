// Who takes a step in a round.
#pragma once

#include "scheduler/world/world.h"

// Sets each robot's `does`, once the script has had its say. `turn`, unless NULL, names them.
void schedule_wake(World *world, const RobotList *turn);
