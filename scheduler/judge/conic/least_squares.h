// The curve that keeps every site nearest to within its allowance. The robots draw their curves
// through chosen points; this weighs all of them, so that the two cannot share a mistake.
#pragma once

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

// Misses are in allowances, so 1 just passes.
typedef struct {
    Equation equation;
    double miss;  // of the worst site
    double floor; // no curve of the basis has a smaller miss, but for rounding
} Estimate;

Estimate closest_curve(const Sites *sites, const Basis *basis, Scratch scratch);

Point equation_slope(const Equation *equation, Point point);

// The step from `point` to a true point of the curve, down the slope. Not finite if that misses.
Point step_to_curve(const Equation *equation, Point point);
