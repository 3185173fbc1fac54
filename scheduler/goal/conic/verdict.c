#include "scheduler/goal/conic/verdict.h"

#include "common/geometry/fit.h"
#include "common/geometry/tolerance.h"

// Our fit passes through other robots than theirs does, so it may miss by a little more.
static const double LEEWAY = 4 * ON_PATTERN;

Frame normalise_points(const Point *points, size_t count, Point *normal) {
    Point centre = points_centroid(points, count);
    double reach = 0;
    for (size_t i = 0; i < count; i++) {
        reach = greater(reach, point_distance_squared(points[i], centre));
    }
    Frame frame = frame_make(centre, (Point){reach > 0 ? sqrt(reach) : 1, 0}, 1);
    for (size_t i = 0; i < count; i++) {
        normal[i] = frame_in(&frame, points[i]);
    }
    return frame;
}

Verdict verdict_on(const Point *points, size_t count, size_t faults, Scratch scratch) {
    Box box = box_around(points, count);
    if (faults == 1 || point_equal(box.low, box.high)) {
        return (Verdict){faults == 1 && point_equal(box.low, box.high), .shape = SHAPE_POINT};
    }
    Point *normal = scratch_take(&scratch, count, sizeof *normal);
    Frame frame = normalise_points(points, count, normal);
    Point spread[MAX_FAULTS];
    size_t highest = spread_out(normal, count, faults, spread, scratch);
    Fit best = {.miss = INFINITY};
    // The second pass is slow and thorough, and only a swarm that has not formed gets that far.
    for (int pass = 0; pass < 2 && best.miss > LEEWAY; pass++) {
        for (Family family = FAMILY_LINE; family <= highest && best.miss > ON_PATTERN; family++) {
            Fit fit = fit_family(family, normal, count, spread, ON_PATTERN,
                                 pass == 0 ? HOPELESS_FIT : INFINITY);
            best = fit.miss < best.miss ? fit : best;
        }
    }
    if (best.miss > LEEWAY) {
        return (Verdict){.formed = false};
    }
    return (Verdict){true, best.conic.shape, .conic = conic_out(&frame, best.conic),
                     best.miss * frame.unit.x};
}
