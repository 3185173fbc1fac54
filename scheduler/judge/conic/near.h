// Whether robots are within a given distance of one of the paper's patterns.
#pragma once

#include "scheduler/judge/conic/verdict.h"

// It is formed only with a curve that has a point within `reach` of each robot, and has the lowest
// order that f allows and was found to do. If not, `distance` is of the best that was seen.
Verdict verdict_within(const Point *points, size_t count, size_t faults, double reach,
                       Scratch scratch);
