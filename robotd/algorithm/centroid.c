// Go to the centre of gravity (Cohen and Peleg, 2005).
#include "common/geometry/crowd.h"
#include "robotd/algorithm/algorithm.h"

// With fewer robots, vectors cost more than they save.
enum { CROWD = 32 };

static Decision decide(const View *view, Scratch scratch) {
    (void)scratch;
    return go_to(view->count < CROWD ? points_centroid(view->points, view->count)
                                     : crowd_centroid(view->points, view->count));
}

static const char *why(const View *view, Scratch scratch) {
    return point_equal(decide(view, scratch).to, (Point){0, 0}) ? "stay at the centre of gravity"
                                                                : "go to the centre of gravity";
}

const Algorithm CENTROID_ALGORITHM = {.name = "centroid",
                                      .decide = decide,
                                      .why = why,
                                      .summary = "go to the centre of gravity, which converges",
                                      .reaches = "converge",
                                      .needs.full_sight = true};
