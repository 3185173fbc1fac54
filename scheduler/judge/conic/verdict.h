// Whether robots form a pattern, judged from global positions and never by asking the algorithm.
#pragma once

#include "common/geometry/conic.h"
#include "common/geometry/scratch.h"

typedef struct {
    bool formed;
    Shape shape;
    Conic conic;     // unless it is a point
    double distance; // of the robot that is farthest from it
} Verdict;

// The shape is the one of lowest order that holds everyone and is allowed for f.
// allowance.h says how near that is. A pair of lines is no pattern.
Verdict verdict_on(const Point *points, size_t count, size_t faults, Scratch scratch);
