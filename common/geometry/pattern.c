// Lower-order patterns come first, as in the paper's Discussion.
#include "common/geometry/pattern.h"

#include "common/geometry/tolerance.h"

static bool holds_all(Family family, const Point *points, size_t count, double reach,
                      Conic *pattern) {
    Conic found[2];
    if (count < family || conics_through(family, points, found) == 0) {
        return false;
    }
    for (size_t i = family; i < count; i++) {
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

static PatternStatus wider_parabola(const Point *points, double size, Conic *pattern) {
    size_t inner = 0;
    Conic found[2];
    size_t count = conics_through(FAMILY_PARABOLA, points, found);
    if (count == 0) {
        return point_inside_others(points, 4, &inner) ? PATTERN_NOT_CONVEX : PATTERN_PARALLELOGRAM;
    }
    *pattern = found[0];
    if (count == 2) {
        double ratio = parabola_latus_rectum(&found[1]) / parabola_latus_rectum(&found[0]);
        bool tie = fabs(ratio - 1) < ON_PATTERN;
        *pattern = found[tie ? axis_key(&found[1]) > axis_key(&found[0]) : ratio > 1];
    }
    return parabola_latus_rectum(pattern) > ON_PATTERN * size ? PATTERN_FOUND
                                                              : PATTERN_PARALLELOGRAM;
}

PatternStatus pattern_through(const Point *points, size_t count, Conic *pattern) {
    double size = point_distance(points[0], points[1]);
    if (size == 0) {
        return PATTERN_REPEATED_POINT;
    }
    if (holds_all(FAMILY_LINE, points, count, SAME_SHAPE * size, pattern) ||
        holds_all(FAMILY_CIRCLE, points, count, SAME_SHAPE * size, pattern)) {
        return PATTERN_FOUND;
    }
    // Too bent to call a line at once, yet too straight for a parabola or conic to be trusted.
    if (holds_all(FAMILY_LINE, points, count, ON_PATTERN / 2 * size, pattern)) {
        return PATTERN_FOUND;
    }
    size_t row[3];
    if (count < FAMILY_PARABOLA || three_in_a_row(points, count, ON_PATTERN, row)) {
        return PATTERN_THREE_IN_A_ROW;
    }
    if (count == FAMILY_PARABOLA) {
        return wider_parabola(points, size, pattern);
    }
    return holds_all(FAMILY_CONIC, points, count, 0, pattern) ? PATTERN_FOUND
                                                              : PATTERN_THREE_IN_A_ROW;
}
