// Go to the centre of gravity: the classic convergence algorithm.
#include "common/geometry/crowd.h"
#include "robotd/algorithm/algorithm.h"

// With fewer robots, vectors cost more than they save.
enum { CROWD = 32 };

Point centroid_move(const View *view, Scratch scratch) {
    (void)scratch;
    return view->count < CROWD ? points_centroid(view->points, view->count)
                               : crowd_centroid(view->points, view->count);
}
