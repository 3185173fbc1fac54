// The curve that keeps every site nearest to within its allowance. The robots draw their curves
// through chosen points; this weighs all of them, so that the two cannot share a mistake.
#pragma once

#include "common/geometry/conic.h"
#include "scheduler/judge/conic/allowance.h"

typedef struct {
    double xx, xy, yy;
} Quadratic;

// square(p) + linear . p + constant = 0
typedef struct {
    Quadratic square;
    Point linear;
    double constant;
} Equation;

// The curves to choose from: any linear part, plus any mix of these.
typedef struct {
    Quadratic squares[3];
    size_t count;
} Basis;

extern const Basis LINES, CIRCLES, CONICS;

// Misses are in allowances, so 1 just passes.
typedef struct {
    Equation equation;
    double miss;  // of the worst site
    double floor; // no curve of the basis has a smaller miss, but for rounding
} Estimate;

Estimate closest_curve(const Sites *sites, const Basis *basis, Scratch scratch);

// One pass, with a weight for each site. Its miss is not worked out.
Estimate weighted_curve(const Sites *sites, const Basis *basis, const double *weights);

// (u . p) (v . p)
static inline Quadratic quadratic_product(Point u, Point v) {
    return (Quadratic){u.x * v.x, u.x * v.y + u.y * v.x, u.y * v.y};
}

// The direction u of one that is a multiple of (u . p)^2, or nearly.
static inline Point quadratic_across(Quadratic q) {
    return point_unit(fabs(q.xx) > fabs(q.yy) ? (Point){q.xx, q.xy / 2} : (Point){q.xy / 2, q.yy});
}

// An ellipse or a hyperbola.
Shape equation_kind(const Equation *equation);
// `foot` is a point of the curve.
Conic equation_conic(const Equation *equation, Shape shape, Point foot);

double equation_value(const Equation *equation, Point p);
Point equation_slope(const Equation *equation, Point point);

// The step from `point` to a true point of the curve, down the slope. Not finite if that misses.
Point step_to_curve(const Equation *equation, Point point);
