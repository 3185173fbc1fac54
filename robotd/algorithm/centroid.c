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

const Algorithm CENTROID_ALGORITHM = {.name = "centroid",
                                      .decide = decide,
                                      .summary = "go to the centre of gravity, which converges",
                                      .needs.full_sight = true};
