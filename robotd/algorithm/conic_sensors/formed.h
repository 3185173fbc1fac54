// Whether the swarm has formed, as far as a robot can tell.
#pragma once

#include "robotd/algorithm/conic_sensors/sight.h"

// Whether the points are one place, but for the sensor's errors.
bool is_one_place(const Sight *sight, const Point *points, size_t count);

// Whether a pattern that f allows passes within sight_slack() of every robot.
bool seems_formed(const Sight *sight);
