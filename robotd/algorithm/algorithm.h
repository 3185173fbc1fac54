// What an algorithm is: a pure function from one robot's view to its destination.
#pragma once

#include "common/geometry/point.h"
#include "common/geometry/scratch.h"

// A robot's whole input. It has no room for a number, a round or an earlier view.
typedef struct {
    size_t faults;
    const Point *points; // every robot, in no order; the robot itself is the one at (0, 0)
    size_t count;
} View;

// Returns a point in the view's frame; exactly (0, 0) means stay.
// `scratch` has scratch_size_for(view->count) bytes of no particular content.
typedef Point MoveFunction(const View *view, Scratch scratch);

typedef struct {
    const char *name;
    MoveFunction *move;
} Algorithm;

// The first is the default. Ends with an entry that has no name.
extern const Algorithm ALGORITHMS[];

// NULL if there is none of that name.
const Algorithm *algorithm_named(const char *name);
