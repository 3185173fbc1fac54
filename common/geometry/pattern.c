// Lower-order patterns come first, as in the paper's Discussion.
#include "common/geometry/pattern.h"

#include "common/geometry/tolerance.h"

static bool holds_all(Order order, const Point *points, size_t count, double reach,
                      Conic *pattern) {
    Conic found[2];
    if (count < order || conics_through(order, points, found) == 0) {
        return false;
    }
    for (size_t i = order; i < count; i++) {
        if (!conic_within(found, points[i], reach)) {
            return false;
        }
    }
    *pattern = found[0];
    return true;
}

// Orders parabolas by the direction of their axes, however their equations are scaled.
static double axis_key(const Conic *parabola) {
    double trace = parabola->xx + parabola->yy;
    return point_key((Point){(parabola->xx - parabola->yy) / trace, parabola->xy / trace});
}

// The largest triangle's doubled area, over the longest distance. The order does not matter.
static double width_of(const Point *points) {
    double area = 0;
    double length = 0;
    for (size_t i = 0; i < 4; i++) {
        Point next = points[(i + 1) % 4];
        Point opposite = points[(i + 2) % 4];
        area = greater(area, fabs(point_turn(points[i], next, opposite)));
        length = greater(length, greater(point_distance_squared(points[i], next),
                                         point_distance_squared(points[i], opposite)));
    }
    return area / sqrt(length);
}

static bool wider_parabola(const Point *points, Conic *pattern) {
    Conic found[2];
    size_t count = conics_through(PARABOLA_POINTS, points, found);
    if (count == 0) {
        return false;
    }
    *pattern = found[0];
    if (count == 2) {
        double ratio = parabola_latus_rectum(&found[1]) / parabola_latus_rectum(&found[0]);
        bool tie = fabs(ratio - 1) < ON_PATTERN;
        *pattern = found[tie ? axis_key(&found[1]) > axis_key(&found[0]) : ratio > 1];
    }
    // A parallelogram's has next to no latus rectum. That is judged against the width, since a thin
    // quadrilateral has a thin parabola, and a true one.
    return parabola_latus_rectum(pattern) > ON_PATTERN * width_of(points);
}

// The squared sine of the triangle's widest angle. Unlike its flatness, that is not small just
// because one corner is far away.
static double bend_of(Point a, Point b, Point c) {
    double ab = point_distance_squared(a, b);
    double bc = point_distance_squared(b, c);
    double ca = point_distance_squared(c, a);
    double area = point_turn(a, b, c);
    return area * area * greater(ab, greater(bc, ca)) / (ab * bc * ca);
}

// Whether two triples of the points are all but straight, beside the others.
static bool has_two_rows(const Point *points, size_t count) {
    double least = INFINITY;
    double second = INFINITY;
    double most = 0;
    for (size_t k = 2; k < count; k++) {
        for (size_t j = 1; j < k; j++) {
            for (size_t i = 0; i < j; i++) {
                double bend = bend_of(points[i], points[j], points[k]);
                second = lesser(second, greater(least, bend));
                least = lesser(least, bend);
                most = greater(most, bend);
            }
        }
    }
    return second < TWO_ROWS * TWO_ROWS * most;
}

bool pattern_through(const Point *points, size_t count, Conic *pattern) {
    double size = point_distance(points[0], points[1]);
    if (size == 0) {
        return false;
    }
    // The second line is too bent to be taken at once, but too straight for a conic to be trusted.
    if (holds_all(LINE_POINTS, points, count, SAME_SHAPE * size, pattern) ||
        holds_all(CIRCLE_POINTS, points, count, SAME_SHAPE * size, pattern) ||
        holds_all(LINE_POINTS, points, count, ON_PATTERN / 2 * size, pattern)) {
        return true;
    }
    size_t row[3];
    if (count < PARABOLA_POINTS || three_in_a_row(points, count, ON_PATTERN, row)) {
        return false;
    }
    if (count == PARABOLA_POINTS) {
        return wider_parabola(points, pattern);
    }
    return !has_two_rows(points, count) && holds_all(CONIC_POINTS, points, count, 0, pattern);
}
