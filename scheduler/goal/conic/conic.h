// What the paper's goal lends to others.
#pragma once

#include "scheduler/goal/goal.h"

// The pattern for that f which holds every robot, if there is one.
Outline conic_outline(const Evidence *evidence, size_t faults);

// Full for the corners of a convex polygon that have a pattern, as in the paper's model.
Merit conic_merit_of(const Setup *setup, const Symmetry *symmetry, const RobotList *crashed,
                     Scratch scratch);
