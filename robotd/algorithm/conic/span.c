// Choosing a span. The paper's can be 1e8 times the defining points' spread, where robots no longer
// agree on the curve, or a speck at the tip of a needle.
#include "robotd/algorithm/conic/span.h"

#include "common/geometry/tolerance.h"

// An arc that is this much longer than its chord goes round a distant tip.
static const double LONGEST_DETOUR = 3.1;
// In lengths of an arc between defining points: how far along the curve its mirror image may be, to
// be joined.
static const double WIDEST_JOIN = 13;

// On a closed curve the phase is free. An odd one keeps crashed robots out of step with the rest.
static const double FREE_PHASE = 0.3819660112501051;

Point span_point(const Span *span, double offset) {
    Point point = curve_point(&span->curve, offset);
    // There the vertex may be so far away that measuring from it costs digits.
    return span->kind == SPAN_BETWEEN_POINTS ? conic_project(&span->conic, point) : point;
}

// The offsets of the defining points on the curve's branch, in rising order; returns how many.
static size_t sorted_offsets(const Curve *curve, const DefiningPoints *defining, double *offsets,
                             Point *points) {
    size_t count = 0;
    for (size_t i = 0; i < defining->count; i++) {
        double offset = curve_offset(curve, defining->points[i]);
        if (isnan(offset)) {
            continue;
        }
        size_t at = count++;
        for (; at > 0 && offsets[at - 1] > offset; at--) {
            offsets[at] = offsets[at - 1];
            points[at] = points[at - 1];
        }
        offsets[at] = offset;
        points[at] = defining->points[i];
    }
    return count;
}

static Curve branch_with_most(const Conic *conic, const DefiningPoints *defining) {
    Curve curve = curve_of(conic);
    if (curve.squash >= 0) {
        return curve;
    }
    size_t beyond = 0;
    for (size_t i = 0; i < defining->count; i++) {
        double depth = point_dot(point_sub(defining->points[i], curve.vertex), curve.axis);
        beyond += curve.squash * depth > curve.semi_latus;
    }
    return 2 * beyond > defining->count ? curve_opposite(curve) : curve;
}

// Between the neighbouring defining points that are farthest apart, short of going round a distant
// tip.
static void between_points(Span *span, const DefiningPoints *defining) {
    double offsets[MAX_FAULTS];
    Point points[MAX_FAULTS];
    size_t count = sorted_offsets(&span->curve, defining, offsets, points);
    double best = 0;
    span->kind = SPAN_BETWEEN_POINTS;
    span->length = 0;
    for (size_t i = 0; i < count; i++) {
        size_t next = (i + 1) % count;
        double length = offsets[next] - offsets[i] + (next == 0 ? span->curve.perimeter : 0);
        double chord = point_distance(points[i], points[next]);
        double score = chord * (1 + TIE_BREAK * point_key(point_add(points[i], points[next])));
        if (length < LONGEST_DETOUR * chord && score > best) {
            best = score;
            span->start = offsets[i];
            span->length = length;
        }
    }
}

// The length of the gradient of the curve's equation at a point, up to a constant.
static double steepness(const Curve *curve, Point point) {
    Point local = point_rotate(point_sub(point, curve->vertex), point_mirror(curve->axis));
    return point_length((Point){curve->semi_latus - curve->squash * local.x, local.y});
}

// Points this far along a parabola's axis stand in for the one at infinity.
static const double ENDLESS = 1e30;

// The equation of a pair of lines through all the corners but one.
static inline double lines_without(const Point corners[MAX_FAULTS], size_t one, Point point) {
    return point_turn(corners[one < 1], corners[1 + (one < 2)], point) *
           point_turn(corners[2 + (one < 3)], corners[3 + (one < 4)], point);
}

// Whether robots that see the defining points with rounding errors would still agree on this span.
// When one of them moves, the conic's equation changes by the pair of lines through the other four.
// A parabola's fifth point is at infinity, and does not move.
static bool is_workable(const Span *span, const DefiningPoints *defining) {
    const Curve *curve = &span->curve;
    double spread = point_distance(defining->points[0], defining->points[1]);
    if (!(span->length < WILD_SPAN * spread && span->length * WILD_SPAN > spread)) {
        return false;
    }
    bool parabola = curve->shape == SHAPE_PARABOLA;
    if (defining->count < (parabola ? PARABOLA_POINTS : CONIC_POINTS) ||
        curve->shape == SHAPE_CIRCLE) {
        return true;
    }
    DefiningPoints corners = *defining;
    corners.points[4] = parabola ? point_scale(curve->axis, ENDLESS) : corners.points[4];
    double weights[MAX_FAULTS];
    for (size_t i = 0; i < corners.count; i++) {
        weights[i] = steepness(curve, corners.points[i]) /
                     lines_without(corners.points, i, corners.points[i]);
    }
    Point side = point_scale(point_perp(curve->axis), curve->semi_latus);
    Point focus = curve_focus(curve);
    Point probes[4] = {curve->vertex, point_add(focus, side), point_sub(focus, side),
                       curve_opposite(*curve).vertex};
    for (size_t k = 0; k < 3U + (span->kind == SPAN_PERIMETER); k++) {
        double gain = 0;
        for (size_t i = 0; i < corners.count; i++) {
            gain += fabs(weights[i] * lines_without(corners.points, i, probes[k]));
        }
        double size = greater(greater(spread, span->length / 2),
                              point_distance(probes[k], corners.points[0]));
        // A small, distant span must also be accurate in proportion to its own length.
        size = lesser(size, WILD_SPAN * span->length);
        if (!(gain < MOST_GAIN * size * steepness(curve, probes[k]))) {
            return false;
        }
    }
    return true;
}

Span span_through(const Conic *conic, const DefiningPoints *defining) {
    Span span = {.kind = SPAN_SEGMENT,
                 .conic = *conic,
                 .curve = branch_with_most(conic, defining),
                 .phase = 0.5};
    const Curve *curve = &span.curve;
    if (curve->shape == SHAPE_LINE) {
        double offsets[MAX_FAULTS] = {0};
        Point points[MAX_FAULTS];
        size_t count = sorted_offsets(curve, defining, offsets, points);
        span.start = offsets[0];
        span.length = count > 0 ? offsets[count - 1] - offsets[0] : 0;
        return span;
    }
    if (isfinite(curve->perimeter)) {
        span.kind = SPAN_PERIMETER;
        span.length = curve->perimeter;
        if (is_workable(&span, defining)) {
            span.start = curve_offset(curve, defining->points[0]);
            span.phase = FREE_PHASE;
            return span;
        }
    }
    if (curve->squash < NEARLY_PARABOLIC) {
        span.kind = SPAN_LATUS_RECTUM;
        span.start = -curve_latus_offset(curve);
        span.length = -2 * span.start;
        if (is_workable(&span, defining)) {
            return span;
        }
    }
    between_points(&span, defining);
    return span;
}

static bool is_invariant(const Span *span, const Symmetry *symmetry) {
    double reach = ON_AXIS * greater(1, span->length);
    for (size_t i = 0; i < MAX_FAULTS; i++) {
        Point point = span_point(span, span->start + span->length * (double)i / MAX_FAULTS);
        Point turned = symmetry_apply(symmetry, 1 % symmetry->order, point);
        if (!conic_within(&span->conic, turned, reach) ||
            (symmetry->mirrored && !conic_within(&span->conic, point_mirror(point), reach))) {
            return false;
        }
    }
    return true;
}

// Where a closed curve that is centred on the x axis crosses it, on the right.
static Point gate_of(const Curve *curve) {
    double major = curve->semi_latus / curve->squash;
    Point along = {curve->axis.x / major, curve->axis.y / (major * sqrt(curve->squash))};
    return (Point){curve_centre(curve).x + 1 / point_length(along), 0};
}

// An arc and its mirror image would be two rows of uniform points, which no one spacing describes.
// So where they are near each other on one branch, the span takes in both and the gap between.
static void join_mirror_image(Span *span) {
    Point middle = span_point(span, span->start + span->length / 2);
    double apart =
        curve_offset(&span->curve, point_mirror(middle)) - span->start - span->length / 2;
    apart = remainder(apart, span->curve.perimeter);
    if (fabs(apart) > span->length / 2 && fabs(apart) < WIDEST_JOIN * span->length) {
        span->start += lesser(apart, 0);
        span->length += fabs(apart);
    }
}

// A symmetry takes an open span either wholly elsewhere or onto itself. In the second case it must
// swap the two ends: along a mirror, twins would have to share their points.
static bool narrow_open(Span *span, const Symmetry *symmetry) {
    Point first = span_point(span, span->start);
    Point middle = span_point(span, span->start + span->length / 2);
    Point last = span_point(span, span->start + span->length);
    double near = SAME_SPAN * span->length;
    size_t swaps = 0;
    for (size_t element = 1; element < symmetry_size(symmetry); element++) {
        if (point_distance(symmetry_apply(symmetry, element, middle), middle) < near) {
            if (point_distance(symmetry_apply(symmetry, element, first), last) >= near) {
                return false;
            }
            swaps++;
        }
    }
    if (swaps > 0) {
        span->length /= 2;
        span->start += span->length;
    }
    return swaps <= 1;
}

bool span_narrow(Span *span, const Symmetry *symmetry) {
    if (!(span->length > 0 && isfinite(span->length) && isfinite(span->start))) {
        return false;
    }
    if (symmetry_size(symmetry) == 1) {
        return true;
    }
    if (!is_invariant(span, symmetry)) {
        return false;
    }
    if (span->kind == SPAN_BETWEEN_POINTS && symmetry->order == 1) {
        join_mirror_image(span);
    }
    if (span->kind != SPAN_PERIMETER) {
        return narrow_open(span, symmetry);
    }
    span->length /= (double)symmetry_size(symmetry);
    if (symmetry->mirrored) {
        span->start = curve_offset(&span->curve, gate_of(&span->curve));
        span->phase = 0.5;
    }
    return true;
}
