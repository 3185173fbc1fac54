// Notches: the places that robots take on the pattern. They are where it crosses a square lattice
// laid on its two farthest robots, so a pattern that robots have walked to can be told from one
// that was there at the start.
#pragma once

#include "common/geometry/conic.h"
#include "robotd/algorithm/conic_ssync/group.h"

// A free notch for `robot`, which is off the pattern. No two such robots get the same one.
// Needs two robots on the pattern. Gives `robot` if there is no room.
Point notch_for(const Conic *pattern, Split robots, Point robot, Scratch scratch);

// Whether some robot of `on` came to a notch, in a swarm of `swarm_size`.
bool shows_a_notch(Group on, size_t swarm_size);
