// The true distance from a point to a conic, however sharp or thin that is.
#pragma once

#include "scheduler/judge/conic/least_squares.h"

// The step from `point` to the nearest point of the curve. Not finite if there is no curve.
Point step_to_nearest(const Equation *equation, Point point);
