// The parts of a goal that asks for a copy of a figure. Each takes one point for each robot.
#pragma once

#include "scheduler/judge/nearness.h"

// To rounding, and tower for tower, if `epsilon` is 0.
bool figure_is_formed(const Evidence *evidence, const Point *figure, double epsilon);
double figure_miss(const Evidence *evidence, const Point *figure);
void figure_sketch(const Evidence *evidence, const Point *figure, Sketch *sketch);

// The present extent is that of a box, which changes as the swarm turns.
#define LOOSE_FIGURE_SYMMETRIES (BY_TRANSLATION | BY_RENAMING)
