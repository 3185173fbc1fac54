// A coordinate system placed within an outer one: any origin, rotation, scale and handedness.
#pragma once

#include "common/geometry/point.h"

typedef struct {
    Point origin;
    Point unit;    // where (1, 0) lies from the origin, in outer coordinates
    Point inverse; // unit over its squared length
    double hand;   // 1, or -1 for a mirror image
} Frame;

static inline Frame frame_make(Point origin, Point unit, double hand) {
    return (Frame){origin, unit, point_scale(unit, 1 / point_dot(unit, unit)), hand};
}

static inline Point frame_vector_in(const Frame *frame, Point vector) {
    Point across = point_scale(point_perp(frame->inverse), frame->hand);
    return (Point){point_dot(vector, frame->inverse), point_dot(vector, across)};
}

static inline Point frame_vector_out(const Frame *frame, Point vector) {
    return point_rotate((Point){vector.x, vector.y * frame->hand}, frame->unit);
}

static inline Point frame_in(const Frame *frame, Point outer) {
    return frame_vector_in(frame, point_sub(outer, frame->origin));
}

static inline Point frame_out(const Frame *frame, Point inner) {
    return point_add(frame->origin, frame_vector_out(frame, inner));
}

// `inner` is placed within `outer`; the result is placed where `outer` is.
static inline Frame frame_compose(const Frame *outer, const Frame *inner) {
    return frame_make(frame_out(outer, inner->origin), frame_vector_out(outer, inner->unit),
                      outer->hand * inner->hand);
}
