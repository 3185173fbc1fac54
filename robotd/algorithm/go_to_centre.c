// Head for the centre of the smallest circle round those in sight, and lose sight of none of them
// (Ando, Oasa, Suzuki and Yamashita, 1999).
#include "common/geometry/enclosing.h"
#include "common/geometry/lanes.h"
#include "robotd/algorithm/algorithm.h"

// How far the robot can go and stay within half the visibility of the point between it and `other`.
static inline double room_towards(Point heading, Point other, double visibility) {
    double along = point_dot(heading, other) / 2;
    double across = point_cross(heading, other) / 2;
    return along + sqrt(greater(visibility * visibility / 4 - across * across, 0));
}

VECTORISED static Decision decide(const View *view, Scratch scratch) {
    (void)scratch;
    Point centre = enclosing_circle(view->points, view->count).centre;
    double distance = point_length(centre);
    if (distance == 0 || view->visibility == 0) {
        return go_to(centre);
    }
    Point heading = point_scale(centre, 1 / distance);
    double room = distance;
#pragma omp simd reduction(min : room)
    for (size_t i = 0; i < view->count; i++) {
        double own = room_towards(heading, view->points[i], view->visibility);
        bool is_here = (view->points[i].x == 0) & (view->points[i].y == 0);
        room = lesser(room, is_here ? distance : own);
    }
    return go_to(room < distance ? point_scale(heading, greater(room, 0)) : centre);
}

static const char *why(const View *view, Scratch scratch) {
    Point centre = enclosing_circle(view->points, view->count).centre;
    if (point_length(centre) == 0) {
        return "stay at the centre";
    }
    return point_equal(decide(view, scratch).to, centre) ? "go to the centre"
                                                         : "stop short, to keep a robot in sight";
}

const Algorithm GO_TO_CENTRE_ALGORITHM = {
    .name = "go-to-centre",
    .decide = decide,
    .why = why,
    .summary = "gather with limited visibility, if the start is connected by sight",
    .goal = "gather",
    .needs = {.schedule = "fsync", .no_crashes = true, .connected_start = true}};
