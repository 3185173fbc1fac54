#include "common/geometry/crowd.h"

#include "common/geometry/lanes.h"

#include <stdint.h>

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
    const Frame copy = *frame; // a local copy can stay in registers
    for (size_t i = 0; i < count; i++) {
        Point point = frame_in(&copy, points[i]);
        inner[i].x = point.x;
        inner[i].y = point.y;
    }
}

_Static_assert(STRIDE == 32, "a stride's bits fill a uint32_t");

// A bit for each of up to STRIDE points: its conic_within().
static inline uint64_t bits_within(const Conic *conic, const Point *points, size_t count,
                                   double reach) {
    uint64_t bits = 0;
    for (uint64_t i = 0; i < count; i++) {
        bits |= (uint64_t)conic_within(conic, points[i], reach) << i;
    }
    return bits;
}

VECTORISED size_t crowd_find_last_off(const Conic *conic, const Point *points, size_t count,
                                      double reach) {
    // Test one point before a whole stride: a wrong conic usually misses the very first.
    if (count == 0 || !conic_within(conic, points[count - 1], reach)) {
        return count;
    }
    for (count--; count >= STRIDE; count -= STRIDE) {
        uint32_t off = ~(uint32_t)bits_within(conic, points + count - STRIDE, STRIDE, reach);
        if (off) {
            return count - (size_t)__builtin_clz(off);
        }
    }
    while (count > 0 && conic_within(conic, points[count - 1], reach)) {
        count--;
    }
    return count;
}

VECTORISED size_t crowd_select_on(const Conic *conic, const Point *points, size_t count,
                                  double reach, Point *on) {
    const Conic copy = *conic; // a local copy can stay in registers
    size_t found = 0;
    for (size_t first = 0; first < count; first += STRIDE) {
        size_t size = count - first < STRIDE ? count - first : STRIDE;
        for (uint64_t bits = bits_within(&copy, points + first, size, reach); bits;
             bits &= bits - 1) {
            on[found++] = points[first + (size_t)__builtin_ctzll(bits)];
        }
    }
    return found;
}
