// How far from a pattern each robot may be. One figure for the whole swarm would not do: a distant
// robot would stretch it until a triangle of the others passed for a line.
#pragma once

#include "common/geometry/frame.h"
#include "common/geometry/scratch.h"
#include "scheduler/judge/conic/tolerance.h"

typedef struct {
    Point place;
    double allowance;
} Site;

// The places that robots occupy, in a frame whose origin is the one that is allowed least, and
// whose unit reaches the one farthest from it. So a thin swarm or a tight cluster keeps its digits.
typedef struct {
    Site *sites; // in the order of point_key() outside the frame
    size_t count;
    Frame frame;
} Sites;

// Needs two distinct points. The result lives in what it takes from `scratch`.
Sites sites_of(const Point *points, size_t count, Scratch *scratch);
