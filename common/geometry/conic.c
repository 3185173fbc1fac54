// Conics through points, in closed form. Four points span a pencil of conics, whose generators are
// pairs of lines; a fifth point, or the wish for a parabola, picks the member.
#include "common/geometry/conic.h"

#include "common/geometry/tolerance.h"

const char *const SHAPE_NAMES[] = {"point",   "line",      "circle", "parabola",
                                   "ellipse", "hyperbola", NULL};

static double longest_square(Point a, Point b, Point c) {
    return greater(point_distance_squared(a, b),
                   greater(point_distance_squared(b, c), point_distance_squared(c, a)));
}

bool three_in_a_row(const Point *points, size_t count, double flatness, size_t row[3]) {
    // No side is longer than twice the reach from one point, which rules out nearly every triple.
    double reach = 0;
    for (size_t i = 1; i < count; i++) {
        reach = greater(point_distance_squared(points[0], points[i]), reach);
    }
    double bound = 4 * flatness * reach;
    for (size_t k = 2; k < count; k++) {
        for (size_t j = 1; j < k; j++) {
            for (size_t i = 0; i < j; i++) {
                double area = fabs(point_turn(points[k], points[i], points[j]));
                if (area <= bound &&
                    area <= flatness * longest_square(points[i], points[j], points[k])) {
                    row[0] = i;
                    row[1] = j;
                    row[2] = k;
                    return true;
                }
            }
        }
    }
    return false;
}

// The pencil through (0, 0), (1, 0), c and d.
typedef struct {
    Frame frame;
    Point c, d;
} Pencil;

// first * (the x axis)(line cd) + second * (line from the origin to c)(line from (1, 0) to d)
static Conic pencil_member(const Pencil *pencil, double first, double second) {
    Point c = pencil->c;
    Point cd = point_sub(pencil->d, c);
    Point bd = {pencil->d.x - 1, pencil->d.y};
    Conic conic = {.frame = pencil->frame};
    conic.xx = second * c.y * bd.y;
    conic.xy = -first * cd.y - second * (c.x * bd.y + c.y * bd.x);
    conic.yy = first * cd.x + second * c.x * bd.x;
    conic.x = -conic.xx;
    conic.y = -first * point_cross(cd, c) + second * c.x * bd.y;
    return conic;
}

static Conic pencil_through(const Pencil *pencil, Point e) {
    double first = e.y * point_turn(e, pencil->c, pencil->d);
    double second = point_cross(pencil->c, e) * point_turn(e, (Point){1, 0}, pencil->d);
    Conic conic = pencil_member(pencil, second, -first);
    conic.shape = conic.xy * conic.xy < 4 * conic.xx * conic.yy ? SHAPE_ELLIPSE : SHAPE_HYPERBOLA;
    return conic;
}

static double slope_along_axis(const Conic *parabola) {
    Point across = fabs(parabola->xx) > fabs(parabola->yy)
                       ? (Point){parabola->xx, parabola->xy / 2}
                       : (Point){parabola->xy / 2, parabola->yy};
    return point_cross(point_unit(across), (Point){parabola->x, parabola->y});
}

double parabola_latus_rectum(const Conic *parabola) {
    double along = slope_along_axis(parabola);
    return fabs(along / (parabola->xx + parabola->yy)) * point_length(parabola->frame.unit);
}

bool conic_is_two_rows(const Conic *conic) {
    if (conic->shape != SHAPE_PARABOLA) {
        return false;
    }
    // The gap between the arms is the latus rectum divided by their angle. A single bent row has
    // almost no gap, and so is not two rows.
    double angle = fabs(slope_along_axis(conic)) / point_length((Point){conic->x, conic->y});
    return angle < PARALLEL_ARMS && parabola_latus_rectum(conic) > HOPELESS_FIT * angle;
}

// A member is a parabola where its discriminant vanishes: a quadratic in the two weights.
static size_t pencil_parabolas(const Pencil *pencil, Conic found[2]) {
    Point c = pencil->c;
    Point cd = point_sub(pencil->d, c);
    Point bd = {pencil->d.x - 1, pencil->d.y};
    // As a product of four areas this has no cancellation, and is positive just when convex.
    double square = 4 * c.y * bd.y * point_cross(cd, c) * point_cross(cd, bd);
    if (!(square > 0)) {
        return 0;
    }
    double mixed = cd.y * (c.x * bd.y + c.y * bd.x) - 2 * c.y * bd.y * cd.x;
    double root = -mixed - copysign(sqrt(square), mixed);
    double slant = point_cross(c, bd);
    Conic both[2] = {pencil_member(pencil, root, cd.y * cd.y),
                     pencil_member(pencil, slant * slant, root)};
    // The latus rectum over the width is about the angle between the arms.
    double width = greater(fabs(c.y), fabs(bd.y)) * point_length(pencil->frame.unit);
    size_t count = 0;
    for (size_t i = 0; i < 2; i++) {
        both[i].shape = SHAPE_PARABOLA;
        if (parabola_latus_rectum(&both[i]) > SAME_SHAPE * width) {
            found[count++] = both[i];
        }
    }
    return count;
}

static double value_at(const Conic *conic, Point p, Point *slope) {
    *slope = (Point){2 * conic->xx * p.x + conic->xy * p.y + conic->x,
                     2 * conic->yy * p.y + conic->xy * p.x + conic->y};
    return (conic->xx * p.x + conic->xy * p.y + conic->x) * p.x +
           (conic->yy * p.y + conic->y) * p.y;
}

// Whether one of the points is where two lines cross. The equation has no slope there, so the
// distance from the curve cannot be computed.
static bool has_crossing_at_one(const Conic *conic, const Point points[CONIC_POINTS]) {
    double least = INFINITY;
    double most = 0;
    for (size_t i = 0; i < CONIC_POINTS; i++) {
        Point slope;
        value_at(conic, points[i], &slope);
        least = lesser(least, point_dot(slope, slope));
        most = greater(most, point_dot(slope, slope));
    }
    return least < AT_CROSSING * AT_CROSSING * most;
}

size_t conics_through(Order order, const Point *points, Conic found[2]) {
    size_t row[3];
    Frame frame = frame_make(points[0], point_sub(points[1], points[0]), 1);
    double flatness = order == CIRCLE_POINTS ? 0 : SAME_SHAPE;
    if (!point_finite(frame.inverse) || three_in_a_row(points, order, flatness, row)) {
        return 0;
    }
    if (order == LINE_POINTS) {
        found[0] = (Conic){.shape = SHAPE_LINE, .frame = frame, .y = 1};
        return 1;
    }
    Point c = frame_in(&frame, points[2]);
    if (order == CIRCLE_POINTS) {
        found[0] = (Conic){.shape = SHAPE_CIRCLE,
                           .frame = frame,
                           .xx = c.y,
                           .yy = c.y,
                           .x = -c.y,
                           .y = c.x - point_dot(c, c)};
        return c.y != 0;
    }
    Pencil pencil = {frame, c, frame_in(&frame, points[3])};
    if (order == PARABOLA_POINTS) {
        return pencil_parabolas(&pencil, found);
    }
    Point e = frame_in(&frame, points[4]);
    found[0] = pencil_through(&pencil, e);
    return !has_crossing_at_one(found, (Point[]){{0, 0}, {1, 0}, c, pencil.d, e});
}

double conic_distance(const Conic *conic, Point point) {
    Point slope;
    double value = value_at(conic, frame_in(&conic->frame, point), &slope);
    double scale = point_dot(conic->frame.unit, conic->frame.unit);
    return value == 0 ? 0 : fabs(value) * sqrt(scale / point_dot(slope, slope));
}

Point conic_project(const Conic *conic, Point point) {
    Point p = frame_in(&conic->frame, point);
    for (int step = 0; step < 2; step++) {
        Point slope;
        double value = value_at(conic, p, &slope);
        p = point_sub(p, point_scale(slope, value / point_dot(slope, slope)));
    }
    return frame_out(&conic->frame, p);
}

Conic conic_out(const Frame *frame, Conic conic) {
    conic.frame = frame_compose(frame, &conic.frame);
    return conic;
}

void conic_equation(const Conic *conic, double coefficients[6]) {
    const Frame *frame = &conic->frame;
    Point ex = frame_vector_in(frame, (Point){1, 0});
    Point ey = frame_vector_in(frame, (Point){0, 1});
    Point slope;
    coefficients[5] = value_at(conic, frame_in(frame, (Point){0, 0}), &slope);
    coefficients[0] = conic->xx * ex.x * ex.x + conic->xy * ex.x * ex.y + conic->yy * ex.y * ex.y;
    coefficients[1] = 2 * conic->xx * ex.x * ey.x + conic->xy * (ex.x * ey.y + ex.y * ey.x) +
                      2 * conic->yy * ex.y * ey.y;
    coefficients[2] = conic->xx * ey.x * ey.x + conic->xy * ey.x * ey.y + conic->yy * ey.y * ey.y;
    coefficients[3] = point_dot(slope, ex);
    coefficients[4] = point_dot(slope, ey);
    double largest = 0;
    for (size_t i = 0; i < 6; i++) {
        largest = fabs(coefficients[i]) > fabs(largest) ? coefficients[i] : largest;
    }
    for (size_t i = 0; i < 6; i++) {
        coefficients[i] = coefficients[i] / largest + 0.0; // + 0.0 turns -0 into 0
    }
}
