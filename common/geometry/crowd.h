// Single passes over many points. These are where a robot's time goes.
#pragma once

#include "common/geometry/conic.h"

// Each needs at least one point.
Point crowd_centroid(const Point *points, size_t count);
// The index of the point that is farthest from `centre`; `reach` gets its squared distance.
size_t crowd_farthest(const Point *points, size_t count, Point centre, double *reach);
// How many are at a squared distance of `reach` or more from `centre`.
size_t crowd_count_beyond(const Point *points, size_t count, Point centre, double reach);

// frame_in() for each.
void crowd_into_frame(const Frame *frame, const Point *points, size_t count, Point *inner);

// The last point that is not conic_within(). Gives its index plus one, or 0.
size_t crowd_find_last_off(const Conic *conic, const Point *points, size_t count, double reach);
// Copies those that are, in order; returns how many.
size_t crowd_select_on(const Conic *conic, const Point *points, size_t count, double reach,
                       Point *on);
