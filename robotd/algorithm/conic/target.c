// With f suspects the target is theirs. With fewer, the Discussion pads them with the first robots
// of the ordering; where symmetry leaves no first, we pad with points that share the symmetry.
#include "robotd/algorithm/conic/target.h"

#include "common/geometry/fit.h"
#include "common/geometry/pattern.h"
#include "common/geometry/tolerance.h"

// Padding is a free choice, so it is first asked for a span within this factor of the swarm's size.
static const double TAME = 13;

static bool has_point(const Pins *pins, Point point, double reach) {
    for (size_t i = 0; i < pins->count; i++) {
        if (point_distance(pins->points[i], point) <= reach) {
            return true;
        }
    }
    return false;
}

static bool shares_symmetry(const Pins *pins, const Symmetry *symmetry) {
    for (size_t i = 0; i < pins->count && symmetry_size(symmetry) > 1; i++) {
        Point point = pins->points[i];
        if (!has_point(pins, symmetry_apply(symmetry, 1 % symmetry->order, point), ON_AXIS) ||
            (symmetry->mirrored && !has_point(pins, point_mirror(point), ON_AXIS))) {
            return false;
        }
    }
    return true;
}

static Pins in_order(const Pins *pins, Scratch scratch) {
    Pins ordered;
    ordered.count = spread_out(pins->points, pins->count, MAX_FAULTS, ordered.points, scratch);
    return ordered;
}

// The curve passes through `shape`; a span among pins runs between two of `ends`.
static bool draw(const Pins *shape, const Pins *ends, const Symmetry *symmetry, Span *span) {
    Conic conic;
    if (shape->count < 2 || pattern_through(shape->points, shape->count, &conic) != PATTERN_FOUND) {
        return false;
    }
    *span = span_through(&conic, ends);
    return span_narrow(span, symmetry);
}

static bool pad_with_robots(const Configuration *configuration, bool tame_only, Span *span,
                            Pins *pins, Scratch scratch) {
    size_t missing = configuration->faults - pins->count;
    // Counting upward tries the sets of the earliest robots first.
    for (unsigned choice = 1; choice < 1U << configuration->sample_count; choice++) {
        if ((size_t)__builtin_popcount(choice) != missing) {
            continue;
        }
        Pins padded = *pins;
        for (size_t i = 0; i < configuration->sample_count; i++) {
            if (choice >> i & 1 && !has_point(pins, configuration->sample[i], 0)) {
                padded.points[padded.count++] = configuration->sample[i];
            }
        }
        if (padded.count < configuration->faults) {
            continue;
        }
        padded = in_order(&padded, scratch);
        if (draw(&padded, &padded, &configuration->symmetry, span) &&
            (!tame_only ||
             (span->kind != SPAN_AMONG_PINS && span->length < TAME && span->length > 1 / TAME))) {
            *pins = padded;
            return true;
        }
    }
    return false;
}

// A fifth point on a conic that has the symmetry of a kite along the x axis, or of a parallelogram.
static Point fifth_point(const Pins *pins, const Symmetry *symmetry) {
    const Point *p = pins->points;
    if (symmetry->order > 1) {
        Point neighbour = point_length(point_add(p[0], p[1])) > ON_AXIS ? p[1] : p[2];
        return point_scale(point_add(p[0], neighbour), sqrt(0.5));
    }
    double ends[2] = {0, 0};
    size_t end_count = 0;
    Point twin = {0, 0};
    for (size_t i = 0; i < pins->count; i++) {
        if (fabs(p[i].y) <= ON_AXIS && end_count < 2) {
            ends[end_count++] = p[i].x;
        }
        twin = p[i].y > twin.y ? p[i] : twin;
    }
    double lead = fabs(ends[0] - twin.x) - 1.0137 * fabs(ends[1] - twin.x);
    double x = (twin.x + ends[lead > 0]) / 2;
    double ratio = (x - ends[0]) * (x - ends[1]) / ((twin.x - ends[0]) * (twin.x - ends[1]));
    return (Point){x, twin.y * sqrt(fabs(ratio))};
}

// A circle rather than a line where f allows: three robots that crash on a line later would leave
// no pattern at all.
static bool pad_with_points(const Configuration *configuration, Span *span, Pins *pins,
                            Scratch scratch) {
    const Symmetry *symmetry = &configuration->symmetry;
    bool curved = configuration->faults > FAMILY_LINE;
    Pins padded = *pins;
    Point *p = padded.points;
    if (pins->count == 4 && !draw(pins, pins, symmetry, span)) {
        p[padded.count++] = fifth_point(pins, symmetry);
        padded = in_order(&padded, scratch);
        return draw(&padded, pins, symmetry, span);
    }
    if (pins->count == 1 && curved && symmetry->order == 1) {
        p[padded.count++] = (Point){p[0].x + (p[0].x < 0.137 ? 1.13 : -1.13), 0};
    } else if (pins->count == 1) {
        Point reach = {symmetry->mirrored ? 0 : 0.291, 0.613};
        padded = (Pins){{point_add(p[0], reach), point_sub(p[0], reach)}, 2};
        curved = false;
    }
    if (padded.count == 2 && curved) {
        Point centre = point_between(p[0], p[1], 0.5);
        p[padded.count++] = point_add(centre, point_perp(point_sub(p[0], centre)));
    }
    if (padded.count == pins->count || !draw(&padded, &padded, symmetry, span)) {
        return false;
    }
    *pins = padded;
    return true;
}

bool target_through(const Configuration *configuration, const Suspects *suspects, Span *span,
                    Pins *pins, Scratch scratch) {
    const Symmetry *symmetry = &configuration->symmetry;
    Pins given = {.count = suspects->count};
    for (size_t i = 0; i < suspects->count; i++) {
        given.points[i] = configuration->points[suspects->robots[i]];
    }
    *pins = in_order(&given, scratch);
    if (!shares_symmetry(pins, symmetry)) {
        return false;
    }
    bool padded = false;
    if (pins->count < configuration->faults && symmetry_size(symmetry) == 1) {
        padded = pad_with_robots(configuration, true, span, pins, scratch) ||
                 pad_with_robots(configuration, false, span, pins, scratch);
    } else if (pins->count < configuration->faults) {
        padded = pad_with_points(configuration, span, pins, scratch);
    }
    return padded || draw(pins, pins, symmetry, span);
}
