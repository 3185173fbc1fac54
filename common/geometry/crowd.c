#include "common/geometry/crowd.h"

#include "common/geometry/lanes.h"

VECTORISED Point crowd_centroid(const Point *points, size_t count) {
    double x[LANES] = {0};
    double y[LANES] = {0};
    FOR_EACH_IN_LANES(count, x[lane] += points[i].x, y[lane] += points[i].y);
    return point_scale((Point){lanes_sum(x), lanes_sum(y)}, 1 / (double)count);
}

VECTORISED size_t crowd_farthest(const Point *points, size_t count, Point centre, double *reach) {
    double most[LANES] = {0};
    FOR_EACH_IN_LANES(count,
                      most[lane] = greater(point_distance_squared(points[i], centre), most[lane]));
    size_t at = lanes_greatest(most, count);
    *reach = most[at];
    while (at + LANES < count && point_distance_squared(points[at], centre) != *reach) {
        at += LANES;
    }
    return at;
}

VECTORISED size_t crowd_count_beyond(const Point *points, size_t count, Point centre,
                                     double reach) {
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        found += point_distance_squared(points[i], centre) >= reach;
    }
    return found;
}

VECTORISED void crowd_into_frame(const Frame *frame, const Point *points, size_t count,
                                 Point *inner) {
    const Frame copy = *frame; // so that no store could change it
    for (size_t i = 0; i < count; i++) {
        Point point = frame_in(&copy, points[i]);
        inner[i].x = point.x;
        inner[i].y = point.y;
    }
}

VECTORISED size_t crowd_find_last(const Conic *conic, const Point *points, size_t count,
                                  double reach, bool within) {
    for (; count >= STRIDE; count -= STRIDE) {
        const Point *stretch = points + count - STRIDE;
        size_t near = 0;
        for (size_t i = 0; i < STRIDE; i++) {
            near += conic_within(conic, stretch[i], reach);
        }
        if (near != (within ? 0 : STRIDE)) {
            break;
        }
    }
    while (count > 0 && conic_within(conic, points[count - 1], reach) != within) {
        count--;
    }
    return count;
}
