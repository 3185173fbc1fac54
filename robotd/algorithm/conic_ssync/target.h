// The patterns that groups of robots lie on, for f from 2 to 5.
#pragma once

#include "common/geometry/conic.h"
#include "robotd/algorithm/conic_ssync/group.h"

bool all_on_a_pattern(Group all, size_t faults, Scratch scratch);

// The pattern through the two or more robots that are off the mark. Where they are fewer than f,
// it is the one of lowest order.
bool target_off_mark(Group off_mark, size_t faults, size_t swarm_size, Conic *target,
                     Scratch scratch);

// The pattern that robots have walked to, when those left are too few to be a mark.
// Needs f + 3 robots. `robots` needs room for all on either side.
bool target_of_most(Group all, size_t faults, Conic *target, Split *robots, Scratch scratch);
