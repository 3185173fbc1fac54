// Some of the robots, in canonical coordinates and in the order that all robots agree on.
#pragma once

#include "common/geometry/frame.h"
#include "common/geometry/scratch.h"

#include <string.h>

typedef struct {
    Point *points;
    size_t count;
} Group;

// The robots that are on some figure, and the rest. Both keep their order.
typedef struct {
    Group on, off;
} Split;

// Empty, with room for `most`.
static inline Group group_new(size_t most, Scratch *scratch) {
    return (Group){scratch_take(scratch, most, sizeof(Point)), 0};
}

static inline void group_add(Group *group, Point point) { group->points[group->count++] = point; }

static inline void group_assign(Group *group, Group other) {
    memcpy(group->points, other.points, other.count * sizeof(Point));
    group->count = other.count;
}

// The group's count if the robot is not in it.
size_t group_rank(Group group, Point robot);

// All the points, as `frame` has them.
Group group_in_order(const Frame *frame, const Point *points, size_t count, Scratch *scratch);

// The square of the greatest distance; `ends` gets the first pair that is so far apart.
double group_diameter(Group group, Point ends[2]);

// Whether a and b are as far apart as any, to within what frames may disagree on.
bool spans_diameter(Point a, Point b, double squared_diameter);

// Spreads `movers` robots evenly over the places that are not `taken`, and gives the place of the
// one with that rank. Gives `places` if too few are free.
size_t place_for_rank(const bool *taken, size_t places, size_t rank, size_t movers);
