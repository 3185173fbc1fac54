// From a private frame to the canonical one.
#include "robotd/algorithm/conic/configuration.h"

#include "common/geometry/crowd.h"
#include "common/geometry/spread.h"

Configuration configuration_of(const View *view, Scratch *scratch) {
    Point *points = scratch_take(scratch, view->count, sizeof *points);
    Configuration result = {.faults = view->faults, .points = points, .count = view->count};
    result.symmetry = symmetry_of(view->points, view->count, (Point){0, 0}, *scratch);
    Frame frame = result.symmetry.frame;
    crowd_into_frame(&frame, view->points, view->count, points);
    result.self = frame_in(&frame, (Point){0, 0});
    result.sample_count =
        spread_out(points, view->count, 2 * view->faults + 1, result.sample, *scratch);
    return result;
}
