// The smallest enclosing circle, by pivoting: keep at most three supporting points, and swap in the
// farthest outsider until there is none. Each pass is linear and a handful of passes is usual.
#include "common/geometry/enclosing.h"

#include "common/geometry/crowd.h"
#include "common/geometry/lanes.h"
#include "common/geometry/tolerance.h"

// Rounding alone can keep cocircular points pivoting, with no change that matters.
enum { MOST_PIVOTS = 96 };
enum { SUPPORTS = 3, TRIALS = 4 }; // three trials, padded to fill a vector

// Fewer than three points repeat the last, so that every pivot is the same, and has no branch.
typedef struct {
    Point points[SUPPORTS];
    Point centre;
    double reach; // the squared radius
} Support;

static inline Point circumcentre(Point a, Point b, Point c) {
    Point ab = point_sub(b, a);
    Point ac = point_sub(c, a);
    Point sum = point_sub(point_scale(ac, point_dot(ab, ab)), point_scale(ab, point_dot(ac, ac)));
    return point_add(a, point_scale(point_perp(sum), -0.5 / point_cross(ab, ac)));
}

// Judging a centre by its farthest point needs no test of containment, and so no tolerance.
static inline double reach_from(Point centre, const Point old[SUPPORTS], Point outsider) {
    double reach = point_distance_squared(centre, outsider);
    reach = greater(reach, point_distance_squared(centre, old[0]));
    reach = greater(reach, point_distance_squared(centre, old[1]));
    return greater(reach, point_distance_squared(centre, old[2]));
}

// The least of the circles through the outsider and one old point, or two.
static inline Support pivot(const Point old[SUPPORTS], Point outsider) {
    static const size_t FIRST[2 * TRIALS] = {0, 1, 2, 2, 1, 2, 2, 2};
    static const size_t SECOND[2 * TRIALS] = {0, 1, 2, 2, 0, 0, 1, 1};
    double x[2 * TRIALS];
    double y[2 * TRIALS];
    double reaches[2 * TRIALS];
    const double xs[][TRIALS] = {{old[0].x, old[1].x, old[2].x, old[2].x},
                                 {old[1].x, old[2].x, old[2].x, old[2].x},
                                 {old[0].x, old[0].x, old[1].x, old[1].x}};
    const double ys[][TRIALS] = {{old[0].y, old[1].y, old[2].y, old[2].y},
                                 {old[1].y, old[2].y, old[2].y, old[2].y},
                                 {old[0].y, old[0].y, old[1].y, old[1].y}};
#pragma omp simd
    for (size_t i = 0; i < TRIALS; i++) {
        Point middle = point_between(outsider, (Point){xs[0][i], ys[0][i]}, 0.5);
        Point centre =
            circumcentre(outsider, (Point){xs[1][i], ys[1][i]}, (Point){xs[2][i], ys[2][i]});
        x[i] = middle.x;
        y[i] = middle.y;
        reaches[i] = reach_from(middle, old, outsider);
        x[TRIALS + i] = centre.x;
        y[TRIALS + i] = centre.y;
        reaches[TRIALS + i] = reach_from(centre, old, outsider);
    }
    size_t best = 0;
    double least = reaches[0];
    for (size_t i = 1; i + 1 < 2 * (size_t)TRIALS; i++) {
        best = reaches[i] < least ? i : best;
        least = lesser(reaches[i], least);
    }
    return (Support){{outsider, old[FIRST[best]], old[SECOND[best]]}, {x[best], y[best]}, least};
}

VECTORISED Circle enclosing_circle(const Point *points, size_t count) {
    // Coordinates are taken relative to a point of the set, since a far origin costs precision.
    Point origin = points[0];
    Support support = {0};
    Circle best = {origin, INFINITY};
    for (int pivots = 0; pivots < MOST_PIVOTS && support.reach < INFINITY; pivots++) {
        Point centre = point_add(origin, support.centre);
        double reach = 0;
        Point outsider = point_sub(points[crowd_farthest(points, count, centre, &reach)], origin);
        if (sqrt(reach) < best.radius) {
            best = (Circle){centre, sqrt(reach)};
        }
        if (point_distance_squared(outsider, support.centre) <= support.reach * (1 + SAME_SQUARE)) {
            break;
        }
        support = pivot(support.points, outsider);
    }
    return best;
}
