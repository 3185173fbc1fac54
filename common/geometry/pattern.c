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

static bool inside_triangle(Point p, Point a, Point b, Point c) {
    double ab = point_turn(p, a, b);
    return ab * point_turn(p, b, c) > 0 && ab * point_turn(p, c, a) > 0;
}

bool point_inside_others(const Point *points, size_t count, size_t *inner) {
    for (size_t k = 2; k < count; k++) {
        for (size_t j = 1; j < k; j++) {
            for (size_t i = 0; i < j; i++) {
                for (*inner = 0; *inner < count; ++*inner) {
                    if (inside_triangle(points[*inner], points[i], points[j], points[k])) {
                        return true;
                    }
                }
            }
        }
    }
    return false;
}

// Grows with the direction of the axis, whichever way the equation is scaled.
static double axis_key(const Conic *parabola) {
    double trace = parabola->xx + parabola->yy;
    return point_key((Point){(parabola->xx - parabola->yy) / trace, parabola->xy / trace});
}

// The same in any order of the four, since robots and the scheduler list them differently.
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

static PatternStatus wider_parabola(const Point *points, Conic *pattern) {
    size_t inner = 0;
    Conic found[2];
    size_t count = conics_through(PARABOLA_POINTS, points, found);
    if (count == 0) {
        return point_inside_others(points, 4, &inner) ? PATTERN_NOT_CONVEX : PATTERN_PARALLELOGRAM;
    }
    *pattern = found[0];
    if (count == 2) {
        double ratio = parabola_latus_rectum(&found[1]) / parabola_latus_rectum(&found[0]);
        bool tie = fabs(ratio - 1) < ON_PATTERN;
        *pattern = found[tie ? axis_key(&found[1]) > axis_key(&found[0]) : ratio > 1];
    }
    // Against the width, not the size: a thin quadrilateral has a thin parabola, and a true one.
    bool opens = parabola_latus_rectum(pattern) > ON_PATTERN * width_of(points);
    return opens ? PATTERN_FOUND : PATTERN_PARALLELOGRAM;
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

bool two_rows_among(const Point *points, size_t count, size_t row[3]) {
    double least = INFINITY;
    double second = INFINITY;
    double most = 0;
    for (size_t k = 2; k < count; k++) {
        for (size_t j = 1; j < k; j++) {
            for (size_t i = 0; i < j; i++) {
                double bend = bend_of(points[i], points[j], points[k]);
                if (bend < least) {
                    row[0] = i;
                    row[1] = j;
                    row[2] = k;
                }
                second = lesser(second, greater(least, bend));
                least = lesser(least, bend);
                most = greater(most, bend);
            }
        }
    }
    return second < TWO_ROWS * TWO_ROWS * most;
}

PatternStatus pattern_through(const Point *points, size_t count, Conic *pattern) {
    double size = point_distance(points[0], points[1]);
    if (size == 0) {
        return PATTERN_REPEATED_POINT;
    }
    if (holds_all(LINE_POINTS, points, count, SAME_SHAPE * size, pattern) ||
        holds_all(CIRCLE_POINTS, points, count, SAME_SHAPE * size, pattern)) {
        return PATTERN_FOUND;
    }
    // Too bent to call a line at once, yet too straight for a parabola or conic to be trusted.
    if (holds_all(LINE_POINTS, points, count, ON_PATTERN / 2 * size, pattern)) {
        return PATTERN_FOUND;
    }
    size_t row[3];
    if (count < PARABOLA_POINTS || three_in_a_row(points, count, ON_PATTERN, row)) {
        return PATTERN_THREE_IN_A_ROW;
    }
    if (count == PARABOLA_POINTS) {
        return wider_parabola(points, pattern);
    }
    return !two_rows_among(points, count, row) && holds_all(CONIC_POINTS, points, count, 0, pattern)
               ? PATTERN_FOUND
               : PATTERN_THREE_IN_A_ROW;
}
