// With f suspects the target is theirs. With fewer, the Discussion pads them with the first robots
// of the ordering; where symmetry leaves no first, we pad with points that share the symmetry.
#include "robotd/algorithm/conic/target.h"

#include "common/geometry/pattern.h"
#include "common/geometry/spread.h"
#include "common/geometry/tolerance.h"

// Padding is a free choice, so it is first asked for a span within this factor of the swarm's size.
static const double TAME = 13;

// A lone suspect is padded with points about a swarm's radius away. The lengths are arbitrary, but
// odd, so that no typed layout has a robot there. On a mirror the step goes toward the centre; it
// turns back a little off the centre, where a suspect often stands.
static const double PADDING_STEP = 1.13;
static const double TURN_BACK_AT = 0.137;
static const Point PADDING_REACH = {0.291, 0.613};

static bool has_point(const DefiningPoints *defining, Point point, double reach) {
    for (size_t i = 0; i < defining->count; i++) {
        if (point_distance(defining->points[i], point) <= reach) {
            return true;
        }
    }
    return false;
}

static bool shares_symmetry(const DefiningPoints *defining, const Symmetry *symmetry) {
    for (size_t i = 0; i < defining->count && symmetry_size(symmetry) > 1; i++) {
        Point point = defining->points[i];
        if (!has_point(defining, symmetry_apply(symmetry, 1 % symmetry->order, point), ON_AXIS) ||
            (symmetry->mirrored && !has_point(defining, point_mirror(point), ON_AXIS))) {
            return false;
        }
    }
    return true;
}

static DefiningPoints in_order(const DefiningPoints *defining, Scratch scratch) {
    DefiningPoints ordered;
    ordered.count =
        spread_out(defining->points, defining->count, MAX_FAULTS, ordered.points, scratch);
    return ordered;
}

// The curve passes through `shape`; a span between defining points runs between two of `ends`.
static bool draw(const DefiningPoints *shape, const DefiningPoints *ends, const Symmetry *symmetry,
                 Span *span) {
    Conic conic;
    if (shape->count < 2 || !pattern_through(shape->points, shape->count, &conic)) {
        return false;
    }
    *span = span_through(&conic, ends);
    return span_narrow(span, symmetry);
}

static unsigned next_with_as_many_bits(unsigned bits) {
    unsigned carried = bits + (bits & -bits);
    return carried | (bits ^ carried) >> (2 + __builtin_ctz(bits));
}

static bool pad_with_robots(const Configuration *configuration, bool tame_only, Span *span,
                            DefiningPoints *defining, Scratch scratch) {
    size_t missing = configuration->faults - defining->count;
    // Counting upward tries the sets of the earliest robots first.
    for (unsigned choice = (1U << missing) - 1; choice < 1U << configuration->sample_count;
         choice = next_with_as_many_bits(choice)) {
        DefiningPoints padded = *defining;
        for (size_t i = 0; i < configuration->sample_count; i++) {
            if (choice >> i & 1 && !has_point(defining, configuration->sample[i], 0)) {
                padded.points[padded.count++] = configuration->sample[i];
            }
        }
        if (padded.count < configuration->faults) {
            continue;
        }
        padded = in_order(&padded, scratch);
        if (draw(&padded, &padded, &configuration->symmetry, span) &&
            (!tame_only || (span->kind != SPAN_BETWEEN_POINTS && span->length < TAME &&
                            span->length > 1 / TAME))) {
            *defining = padded;
            return true;
        }
    }
    return false;
}

// A fifth point on a conic that has the symmetry of a kite along the x axis, or of a parallelogram.
static Point fifth_point(const DefiningPoints *defining, const Symmetry *symmetry) {
    const Point *p = defining->points;
    if (symmetry->order > 1) {
        Point neighbour = point_length(point_add(p[0], p[1])) > ON_AXIS ? p[1] : p[2];
        return point_scale(point_add(p[0], neighbour), sqrt(0.5));
    }
    double ends[2] = {0, 0};
    size_t end_count = 0;
    Point twin = {0, 0};
    for (size_t i = 0; i < defining->count; i++) {
        if (fabs(p[i].y) <= ON_AXIS && end_count < 2) {
            ends[end_count++] = p[i].x;
        }
        twin = p[i].y > twin.y ? p[i] : twin;
    }
    double lead = fabs(ends[0] - twin.x) - (1 + TIE_BREAK) * fabs(ends[1] - twin.x);
    double x = (twin.x + ends[lead > 0]) / 2;
    double ratio = (x - ends[0]) * (x - ends[1]) / ((twin.x - ends[0]) * (twin.x - ends[1]));
    return (Point){x, twin.y * sqrt(fabs(ratio))};
}

// A circle rather than a line where f allows: three robots that crash on a line later would leave
// no pattern at all.
static bool pad_with_points(const Configuration *configuration, Span *span,
                            DefiningPoints *defining, Scratch scratch) {
    const Symmetry *symmetry = &configuration->symmetry;
    bool curved = configuration->faults > LINE_POINTS;
    DefiningPoints padded = *defining;
    Point *p = padded.points;
    if (defining->count == 4 && !draw(defining, defining, symmetry, span)) {
        p[padded.count++] = fifth_point(defining, symmetry);
        padded = in_order(&padded, scratch);
        return draw(&padded, defining, symmetry, span);
    }
    if (defining->count == 1 && curved && symmetry->order == 1) {
        p[padded.count++] =
            (Point){p[0].x + (p[0].x < TURN_BACK_AT ? PADDING_STEP : -PADDING_STEP), 0};
    } else if (defining->count == 1) {
        Point reach = {symmetry->mirrored ? 0 : PADDING_REACH.x, PADDING_REACH.y};
        padded = (DefiningPoints){{point_add(p[0], reach), point_sub(p[0], reach)}, 2};
        curved = false;
    }
    if (padded.count == 2 && curved) {
        Point centre = point_between(p[0], p[1], 0.5);
        p[padded.count++] = point_add(centre, point_perp(point_sub(p[0], centre)));
    }
    if (padded.count == defining->count || !draw(&padded, &padded, symmetry, span)) {
        return false;
    }
    *defining = padded;
    return true;
}

bool target_of_suspects(const Configuration *configuration, const Suspects *suspects, Span *span,
                        DefiningPoints *defining, Scratch scratch) {
    const Symmetry *symmetry = &configuration->symmetry;
    DefiningPoints given = {.count = suspects->count};
    for (size_t i = 0; i < suspects->count; i++) {
        given.points[i] = configuration->points[suspects->robots[i]];
    }
    *defining = in_order(&given, scratch);
    if (!shares_symmetry(defining, symmetry)) {
        return false;
    }
    bool padded = false;
    if (defining->count < configuration->faults && symmetry_size(symmetry) == 1) {
        padded = pad_with_robots(configuration, true, span, defining, scratch) ||
                 pad_with_robots(configuration, false, span, defining, scratch);
    } else if (defining->count < configuration->faults) {
        padded = pad_with_points(configuration, span, defining, scratch);
    }
    return padded || draw(defining, defining, symmetry, span);
}
