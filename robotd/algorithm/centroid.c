// Go to the centre of gravity: the classic convergence algorithm.
#include "robotd/algorithm/algorithm.h"

Point centroid_move(const View *view, Scratch scratch) {
    (void)scratch;
    return points_centroid(view->points, view->count);
}
