// A place on the curve gets a parameter x >= 0 in which the speed is algebraic, and has no
// singularity within max(1, x). A table holds the arc length at knots that are an eighth of that
// apart, and three-point Gauss quadrature covers each step, and the rest of the way to a point.
#include "common/geometry/offsets.h"

#include "common/geometry/lanes.h"

#include <stdint.h>
#include <string.h>

// The knots are where 1 + x is a float with this many bits of mantissa.
enum { KNOT_BITS = 3, DROPPED_BITS = 23 - KNOT_BITS, FIRST_KNOT = 127 << KNOT_BITS };
// Enough for x up to 2^48, which is as far as doubles can tell the curve from its vertex.
enum { MOST_KNOTS = 48 << KNOT_BITS };
static const double LARGEST_X = 0x1p47;

// With w and c as in curve.c, x is 2 w / (1 + c) on a closed curve, and e w on an open one.
typedef struct {
    double squash;
    double per_eccentricity;
    bool closed;
} Form;

static inline int32_t knot_below(double x) {
    float value = (float)(1 + x);
    int32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return (bits >> DROPPED_BITS) - FIRST_KNOT;
}

static inline double knot_at(int32_t knot) {
    int32_t bits = (knot + FIRST_KNOT) << DROPPED_BITS;
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return (double)value - 1;
}

static inline double speed_at(Form form, double x) {
    if (form.closed) {
        double bend = form.squash * x * x / 4;
        return sqrt((1 - bend) * (1 - bend) + x * x) / ((1 + bend) * (1 + bend));
    }
    double w = x * form.per_eccentricity;
    return form.per_eccentricity * sqrt((1 + x * x) / (1 - form.squash * w * w));
}

static inline double arc_between(Form form, double from, double to) {
    double middle = (from + to) / 2;
    double side = (to - from) * sqrt(0.15);
    return (to - from) * (1.0 / 18) *
           (8 * speed_at(form, middle) +
            5 * (speed_at(form, middle - side) + speed_at(form, middle + side)));
}

// In units of the semi-latus rectum: the depth along the axis, and w.
static inline Point local_place(const Curve *curve, Point point) {
    return point_rotate(point_sub(point, curve->vertex),
                        point_scale(point_mirror(curve->axis), 1 / curve->semi_latus));
}

// Measured from the nearer vertex. Trusts the coordinate that changes faster along the curve.
static inline double parameter_of(Form form, Point place) {
    double c = 1 - form.squash * place.x;
    double w = fabs(place.y);
    bool deep = w > fabs(c);
    double root = sqrt(greater(deep ? place.x * (1 + c) : 1 - form.squash * w * w, 0));
    w = deep ? root : w;
    c = deep ? fabs(c) : root;
    return lesser(w / (form.closed ? (1 + c) / 2 : form.per_eccentricity), LARGEST_X);
}

// Inlined for each value of `closed`, which leaves loops without branches.
__attribute__((always_inline)) static inline void
measure(Curve curve, Form form, const Point *restrict points, size_t count, double *offsets) {
    double most[LANES] = {0};
    FOR_EACH_IN_LANES(count, offsets[i] = parameter_of(form, local_place(&curve, points[i])),
                      most[lane] = greater(offsets[i], most[lane]));
    double quarter = form.closed ? lesser(2 / sqrt(form.squash), LARGEST_X) : 0;
    int32_t last = knot_below(greater(most[lanes_greatest(most, count)], quarter));
    double table[MOST_KNOTS];
    table[0] = 0;
    for (int32_t knot = 0; knot < last; knot++) {
        table[knot + 1] = arc_between(form, knot_at(knot), knot_at(knot + 1));
    }
    for (int32_t knot = 0; knot < last; knot++) {
        table[knot + 1] += table[knot];
    }
    double unit = curve.semi_latus;
    if (form.closed && quarter < LARGEST_X) { // so that the two halves join exactly
        int32_t knot = knot_below(quarter);
        unit = curve.perimeter / 4 / (table[knot] + arc_between(form, knot_at(knot), quarter));
    }
    // A look-up in the table would keep its loop from being vectorised, so it has its own.
    for (size_t first = 0; first < count; first += STRIDE) {
        size_t size = count - first < STRIDE ? count - first : STRIDE;
        double *block = offsets + first;
        double arcs[STRIDE];
        for (size_t i = 0; i < size; i++) {
            arcs[i] = table[knot_below(block[i])];
        }
#pragma omp simd
        for (size_t i = 0; i < size; i++) {
            Point place = local_place(&curve, points[first + i]);
            double arc =
                unit * (arcs[i] + arc_between(form, knot_at(knot_below(block[i])), block[i]));
            // An open curve's infinite perimeter marks its other branch.
            block[i] =
                copysign(form.squash * place.x > 1 ? curve.perimeter / 2 - arc : arc, place.y);
        }
    }
}

VECTORISED void curve_offsets(const Curve *curve, const Point *points, size_t count,
                              double *offsets) {
    if (curve->shape == SHAPE_LINE) {
        for (size_t i = 0; i < count; i++) {
            offsets[i] = point_cross(curve->axis, point_sub(points[i], curve->vertex));
        }
    } else if (curve->squash > 0) {
        measure(*curve, (Form){.squash = curve->squash, .closed = true}, points, count, offsets);
    } else {
        Form form = {.squash = curve->squash, .per_eccentricity = 1 / sqrt(1 - curve->squash)};
        measure(*curve, form, points, count, offsets);
    }
}
