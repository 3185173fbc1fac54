// Any curve of the second degree, as six coefficients. Expects coordinates of about unit size.
#pragma once

#include "common/geometry/conic.h"

// The order of conic_equation().
enum { XX, XY, YY, X, Y, ONE, TERMS };

typedef struct {
    double of[TERMS];
} Quadric;

static inline Quadric quadric_of(const Conic *conic) {
    Quadric quadric;
    conic_equation(conic, quadric.of);
    return quadric;
}

// The lines ab and cd.
static inline Quadric pair_of_lines(Point a, Point b, Point c, Point d) {
    Point m = point_perp(point_sub(b, a));
    Point n = point_perp(point_sub(d, c));
    double s = -point_dot(m, a);
    double t = -point_dot(n, c);
    return (Quadric){
        {m.x * n.x, m.x * n.y + m.y * n.x, m.y * n.y, m.x * t + n.x * s, m.y * t + n.y * s, s * t}};
}

static inline double quadric_value(const Quadric *self, Point p) {
    const double *c = self->of;
    return (c[XX] * p.x + c[XY] * p.y + c[X]) * p.x + (c[YY] * p.y + c[Y]) * p.y + c[ONE];
}

static inline Point quadric_slope(const Quadric *self, Point p) {
    const double *c = self->of;
    return (Point){2 * c[XX] * p.x + c[XY] * p.y + c[X], 2 * c[YY] * p.y + c[XY] * p.x + c[Y]};
}

// The way to the curve along the slope. It is solved to the second order, since the first
// overstates the miss inside a sharp tip many times over.
static inline Point quadric_step(const Quadric *self, Point p) {
    const double *c = self->of;
    Point slope = quadric_slope(self, p);
    double steep = point_dot(slope, slope);
    double bend = (c[XX] * slope.x + c[XY] * slope.y) * slope.x + c[YY] * slope.y * slope.y;
    double value = quadric_value(self, p);
    double root = sqrt(greater(steep * steep - 4 * value * bend, 0));
    return point_scale(slope, -2 * value / (steep + root));
}

static inline bool quadric_within(const Quadric *self, Point p, double reach) {
    Point step = quadric_step(self, p);
    return point_dot(step, step) <= reach * reach;
}

// The unit direction in which the second-degree part is steepest: across a parabola's axis.
static inline Point quadric_across(const Quadric *self) {
    const double *c = self->of;
    double sign = c[XX] + c[YY] < 0 ? -1 : 1;
    return point_at_angle(atan2(sign * c[XY], sign * (c[XX] - c[YY])) / 2);
}
