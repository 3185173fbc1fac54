// The smallest enclosing circle, by pivoting: keep at most three supporting points, and swap in the
// farthest outsider until there is none. Each pass is linear and a handful of passes is usual.
#include "common/geometry/enclosing.h"

#include "common/geometry/crowd.h"
#include "common/geometry/tolerance.h"

// Rounding alone can keep cocircular points pivoting, with no change that matters.
enum { MOST_PIVOTS = 96 };

typedef struct {
    Point points[3];
    size_t count;
    Point centre;
    double reach; // the squared radius
} Support;

static Point circumcentre(Point a, Point b, Point c) {
    Point ab = point_sub(b, a);
    Point ac = point_sub(c, a);
    Point sum = point_sub(point_scale(ac, point_dot(ab, ab)), point_scale(ab, point_dot(ac, ac)));
    return point_add(a, point_scale(point_perp(sum), -0.5 / point_cross(ab, ac)));
}

// Judging a centre by its farthest point needs no test of containment, and so no tolerance.
static void keep_if_smaller(Support *best, Support candidate, const Support *old) {
    if (!point_finite(candidate.centre)) {
        return;
    }
    candidate.reach = point_distance_squared(candidate.centre, candidate.points[0]);
    for (size_t i = 0; i < old->count; i++) {
        candidate.reach =
            greater(candidate.reach, point_distance_squared(candidate.centre, old->points[i]));
    }
    if (candidate.reach < best->reach) {
        *best = candidate;
    }
}

static Support pivot(const Support *old, Point outsider) {
    Support best = {.reach = INFINITY};
    for (size_t i = 0; i < old->count; i++) {
        Point a = old->points[i];
        keep_if_smaller(&best, (Support){{outsider, a}, 2, point_between(outsider, a, 0.5), 0},
                        old);
    }
    for (size_t i = 0; i < old->count; i++) {
        for (size_t j = 0; j < i; j++) {
            Point a = old->points[i];
            Point b = old->points[j];
            keep_if_smaller(&best, (Support){{outsider, a, b}, 3, circumcentre(outsider, a, b), 0},
                            old);
        }
    }
    return best;
}

Circle enclosing_circle(const Point *points, size_t count) {
    // Working from a point of the set keeps the bits that a far origin would cost.
    Point origin = points[0];
    Support support = {.count = 1};
    Circle best = {origin, INFINITY};
    for (int pivots = 0; pivots < MOST_PIVOTS && support.count > 0; pivots++) {
        Point centre = point_add(origin, support.centre);
        double reach = 0;
        Point outsider = point_sub(points[crowd_farthest(points, count, centre, &reach)], origin);
        if (sqrt(reach) < best.radius) {
            best = (Circle){centre, sqrt(reach)};
        }
        if (point_distance_squared(outsider, support.centre) <= support.reach * (1 + SAME_SQUARE)) {
            break;
        }
        support = pivot(&support, outsider);
    }
    return best;
}
