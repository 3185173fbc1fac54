// Arc length on conics. A place on the curve is held as (w, c): w = v / semi_latus, and
// c = 1 - squash u / semi_latus, so that c^2 + squash w^2 = 1, like a sine and a cosine.
#include "common/geometry/curve.h"

#include "common/geometry/elliptic.h"
#include "common/geometry/tolerance.h"

enum { MOST_NEWTON_STEPS = 60 };

typedef struct {
    double w, c;
    double depth; // u / semi_latus
} Place;

// In units of the semi-latus rectum, from the nearer vertex.
static double arc_to(double squash, double w, double c) {
    if (squash == 0) {
        return (w * sqrt(1 + w * w) + asinh(w)) / 2;
    }
    double stretch = (1 - squash) * w * w;
    Carlson integrals = carlson_integrals(c * c, 1 + stretch, 1);
    return w * (integrals.rf + stretch * integrals.rd / 3);
}

// `across` is a unit eigenvector with eigenvalue `steep`; the axis is the other, with `flat`.
static bool find_vertex(const Conic *conic, Point across, double steep, double flat, Curve *curve) {
    Point axis = point_perp(across);
    Point linear = {conic->x, conic->y};
    double along = point_dot(linear, axis);
    double side = -point_dot(linear, across) / (2 * steep);
    double rest = -steep * side * side;
    double square = along * along - 4 * flat * rest;
    double slope = copysign(sqrt(fabs(square)), along);
    curve->vertex =
        point_add(point_scale(across, side), point_scale(axis, -2 * rest / (along + slope)));
    curve->axis = point_scale(axis, slope / steep > 0 ? -1 : 1);
    curve->semi_latus = fabs(slope / (2 * steep));
    curve->squash = flat / steep;
    return square > 0;
}

static Curve local_curve(const Conic *conic) {
    Curve curve = {.shape = conic->shape, .axis = {0, -1}, .semi_latus = INFINITY};
    if (conic->shape == SHAPE_LINE) {
        return curve;
    }
    double mean = (conic->xx + conic->yy) / 2;
    Point skew = {(conic->xx - conic->yy) / 2, conic->xy / 2};
    if (skew.x == 0 && skew.y == 0) {
        Point centre = point_scale((Point){conic->x, conic->y}, -0.5 / mean);
        return (Curve){.shape = SHAPE_CIRCLE,
                       .axis = point_unit(centre),
                       .semi_latus = point_length(centre),
                       .squash = 1};
    }
    double gap = copysign(point_length(skew), mean);
    double steep = mean + gap;
    double flat =
        conic->shape == SHAPE_PARABOLA ? 0 : (conic->xx * conic->yy - skew.y * skew.y) / steep;
    Point across = point_unit(skew.x * gap >= 0 ? (Point){skew.x + gap, skew.y}
                                                : (Point){skew.y, gap - skew.x});
    if (!find_vertex(conic, across, steep, flat, &curve) && flat != 0) {
        // NOLINTNEXTLINE(readability-suspicious-call-argument): an obtuse hyperbola swaps them
        find_vertex(conic, point_perp(across), flat, steep, &curve);
    }
    curve.squash = lesser(curve.squash, 1);
    return curve;
}

Curve curve_of(const Conic *conic) {
    Curve curve = local_curve(conic);
    curve.vertex = frame_out(&conic->frame, curve.vertex);
    curve.axis = point_unit(frame_vector_out(&conic->frame, curve.axis));
    curve.semi_latus *= point_length(conic->frame.unit);
    curve.perimeter = INFINITY;
    if (curve.shape == SHAPE_CIRCLE) {
        curve.perimeter = TAU * curve.semi_latus;
    } else if (curve.squash > 0) {
        curve.perimeter = 4 * curve.semi_latus * arc_to(curve.squash, 1 / sqrt(curve.squash), 0);
    }
    return curve;
}

static Point on_axis(const Curve *curve, double u) {
    return point_add(curve->vertex, point_scale(curve->axis, u));
}

Point curve_centre(const Curve *curve) { return on_axis(curve, curve->semi_latus / curve->squash); }

Point curve_focus(const Curve *curve) {
    return on_axis(curve, curve->semi_latus / (1 + sqrt(1 - curve->squash)));
}

Curve curve_opposite(Curve curve) {
    curve.vertex = on_axis(&curve, 2 * curve.semi_latus / curve.squash);
    curve.axis = point_scale(curve.axis, -1);
    return curve;
}

double curve_latus_offset(const Curve *curve) {
    return curve->semi_latus * arc_to(curve->squash, 1, sqrt(1 - curve->squash));
}

double curve_offset(const Curve *curve, Point point) {
    Point local = point_rotate(point_sub(point, curve->vertex), point_mirror(curve->axis));
    if (curve->shape == SHAPE_LINE) {
        return local.y;
    }
    double depth = local.x / curve->semi_latus;
    double w = local.y / curve->semi_latus;
    double c = 1 - curve->squash * depth;
    if (curve->shape == SHAPE_CIRCLE) {
        return curve->semi_latus * atan2(w, c);
    }
    if (c < 0 && curve->squash < 0) {
        return NAN;
    }
    // Trust the coordinate that changes faster along the curve here.
    if (fabs(w) > fabs(c)) {
        w = copysign(sqrt(greater(depth * (1 + c), 0)), w);
    } else {
        c = copysign(sqrt(greater(1 - curve->squash * w * w, 0)), c);
    }
    double arc = curve->semi_latus * arc_to(curve->squash, w, c);
    return c >= 0 ? arc : copysign(curve->perimeter / 2, w) - arc;
}

// The eccentric angle, scaled so that it passes smoothly through the parabola.
static Place place_at(double squash, double angle) {
    double rate = sqrt(fabs(squash));
    double half = angle / 2;
    double sine = half;
    double cosine = 1;
    if (squash > 0) {
        sine = sin(rate * half) / rate;
        cosine = cos(rate * half);
    } else if (squash < 0) {
        sine = sinh(rate * half) / rate;
        cosine = sqrt(1 - squash * sine * sine);
    }
    double depth = 2 * sine * sine;
    return (Place){2 * sine * cosine, 1 - squash * depth, depth};
}

// Neither coordinate can exceed the arc that leads to it.
static double angle_above(double squash, double arc) {
    double rate = sqrt(fabs(squash));
    double half_sine = sqrt(arc / 2);
    if (squash > 0) {
        return lesser(arc, 2 * asin(lesser(rate * half_sine, sqrt(0.5))) / rate);
    }
    if (squash < 0) {
        return lesser(asinh(rate * arc), 2 * asinh(rate * half_sine)) / rate;
    }
    return lesser(arc, 2 * half_sine);
}

// Arc length is convex in the angle, so Newton's method from above cannot overshoot.
static Place place_after(double squash, double arc) {
    double angle = angle_above(squash, arc);
    for (int i = 0; i < MOST_NEWTON_STEPS; i++) {
        Place place = place_at(squash, angle);
        double speed = sqrt(1 + (1 - squash) * place.w * place.w);
        double excess = arc_to(squash, place.w, place.c) - arc;
        angle -= excess / speed;
        if (!(fabs(excess) > LAST_NEWTON_STEP * arc)) {
            break; // the step just taken squared this error
        }
    }
    return place_at(squash, angle);
}

Point curve_point(const Curve *curve, double offset) {
    Point local = {0, offset};
    if (curve->shape != SHAPE_LINE) {
        offset = remainder(offset, curve->perimeter);
        bool far_half = fabs(offset) > curve->perimeter / 4;
        double arc =
            (far_half ? curve->perimeter / 2 - fabs(offset) : fabs(offset)) / curve->semi_latus;
        Place place =
            curve->shape == SHAPE_CIRCLE ? place_at(1, arc) : place_after(curve->squash, arc);
        double depth = far_half ? 2 / curve->squash - place.depth : place.depth;
        local = point_scale((Point){depth, copysign(place.w, offset)}, curve->semi_latus);
    }
    return point_add(curve->vertex, point_rotate(local, curve->axis));
}
