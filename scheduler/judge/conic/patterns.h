// The paper's patterns for each f, by which any goal may describe robots or draw crashed ones.
#pragma once

#include "scheduler/judge/goal.h"

// The pattern for that f which holds every robot, if there is one.
Outline conic_outline(const Evidence *evidence, size_t faults);

Point *places_of(const Point *positions, const RobotList *robots, Scratch *scratch);

// If so, and `text` is not NULL, writes why.
bool has_no_pattern(const Point *positions, const RobotList *crashed, size_t faults, char *text,
                    size_t size, Scratch scratch);

// Full for the corners of a convex polygon that have a pattern, as in the paper's model.
Merit conic_merit_of(const Setup *setup, const Symmetry *symmetry, const RobotList *crashed,
                     Scratch scratch);
