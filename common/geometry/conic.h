// Conics as equations: those through given points, and the distance from one.
#pragma once

#include "common/geometry/frame.h"

typedef enum {
    SHAPE_POINT,
    SHAPE_LINE,
    SHAPE_CIRCLE,
    SHAPE_PARABOLA,
    SHAPE_ELLIPSE,
    SHAPE_HYPERBOLA,
    SHAPE_COUNT
} Shape;

extern const char *const SHAPE_NAMES[SHAPE_COUNT + 1]; // ends with NULL

// The order of a pattern is the number of points that fix it, and so the f that it serves.
typedef enum { LINE_POINTS = 2, CIRCLE_POINTS, PARABOLA_POINTS, CONIC_POINTS } Order;

enum { MAX_FAULTS = CONIC_POINTS };

// xx x^2 + xy x y + yy y^2 + x x + y y = 0, in a frame whose origin is on the curve and whose x
// axis runs along a long chord. A thin conic would lose its digits in any other.
typedef struct {
    Shape shape;
    Frame frame;
    double xx, xy, yy, x, y;
} Conic;

// The patterns of that order through as many points; returns how many, at most two (parabolas).
// Best conditioned when the points come in the order of spread_out().
// Gives none for repeated points, three in a row (lines aside) or a pair of lines.
size_t conics_through(Order order, const Point *points, Conic found[2]);

// The distance to first order, which is exact enough near the curve.
double conic_distance(const Conic *conic, Point point);

// Whether conic_distance() is at most `reach`, at a fraction of the cost.
static inline bool conic_within(const Conic *conic, Point point, double reach) {
    Point p = frame_in(&conic->frame, point);
    Point half = {conic->xx * p.x + conic->xy * p.y + conic->x, conic->yy * p.y + conic->y};
    Point slope = {half.x + conic->xx * p.x, half.y + conic->yy * p.y + conic->xy * p.x};
    double value = point_dot(half, p);
    double local_reach = reach * reach * point_dot(conic->frame.inverse, conic->frame.inverse);
    return value * value <= local_reach * point_dot(slope, slope);
}

// Moves a point that is nearly on the curve onto it.
Point conic_project(const Conic *conic, Point point);

// The same curve, seen from outside `frame`.
Conic conic_out(const Frame *frame, Conic conic);

// The coefficients of x^2, xy, y^2, x, y and 1 in outer coordinates; the largest has size 1.
void conic_equation(const Conic *conic, double coefficients[6]);

// The length of a parabola's latus rectum.
double parabola_latus_rectum(const Conic *parabola);

// Whether it is a parabola whose arms are apart, yet all but parallel, where its frame begins.
// Expects coordinates of about unit size.
bool conic_is_two_rows(const Conic *conic);

// Finds three points whose triangle is flatter than `flatness`, as height over longest side.
bool three_in_a_row(const Point *points, size_t count, double flatness, size_t row[3]);
