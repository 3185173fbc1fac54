// The circle that live robots go out to, which leaves the crashed ones inside.
#pragma once

#include "common/geometry/enclosing.h"
#include "robotd/algorithm/conic_sensors/sight.h"

typedef struct {
    Circle circle;
    Point inside[MAX_FAULTS];
    size_t inside_count;
} Ring;

// Straight outward from the centroid, to twice the swarm's radius.
Point ring_place(const Sight *sight);

// Whether all robots but at most f are on a circle, with the rest well inside.
bool ring_find(const Sight *sight, Ring *ring, Scratch scratch);

bool ring_has_inside(const Ring *ring, Point point);
