// Shares out a target's sure points, so that robots end apart.
#pragma once

#include "robotd/algorithm/conic_sensors/target.h"

// The place of this robot, in canonical coordinates. `moves` says of each robot whether it needs
// one; the others keep the room that they stand in.
Point share_out(const Sight *sight, const Target *target, const bool *moves, Scratch scratch);
