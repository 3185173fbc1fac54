// Conics as paths: vertex, focus and true arc length.
#pragma once

#include "common/geometry/conic.h"

// v^2 = 2 semi_latus u - squash u^2, with u along `axis` from the vertex and v to its left.
// The one form runs smoothly from circle (squash 1) through parabola (0) to hyperbola (below 0).
// A hyperbola is the branch with that vertex. A line runs through `vertex`, across `axis`.
typedef struct {
    Shape shape;
    Point vertex, axis;
    double semi_latus;
    double squash;    // 1 - eccentricity^2
    double perimeter; // INFINITY for an open curve
} Curve;

// Takes the vertex nearer to the origin of the conic's frame.
Curve curve_of(const Conic *conic);

// The same ellipse from its other vertex, or the hyperbola's other branch.
Curve curve_opposite(Curve curve);

// The signed arc length from the vertex to a point on the curve; NAN on a hyperbola's other branch.
double curve_offset(const Curve *curve, Point point);

// The inverse of curve_offset(). Wraps round a closed curve.
Point curve_point(const Curve *curve, double offset);

// The offset of an end of the latus rectum. Not for lines.
double curve_latus_offset(const Curve *curve);

Point curve_focus(const Curve *curve);

// Circles, ellipses and hyperbolas only.
Point curve_centre(const Curve *curve);
