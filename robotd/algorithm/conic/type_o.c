// Type O (Section 5.2): everyone leaves the smallest enclosing circle, so whoever stays has
// crashed.
#include "common/geometry/lanes.h"
#include "common/geometry/tolerance.h"
#include "robotd/algorithm/conic/plan.h"

// The paper's construction has O at the origin and B at (1, 0). These points fix its patterns.
static const DefiningPoints LINE = {{{1, -0.5}, {1, 0.5}}, 2};
static const DefiningPoints CIRCLE = {{{1, 0}, {-1, 0}, {0, 1}}, 3};
static const Conic PARABOLA = {
    .shape = SHAPE_PARABOLA, .frame = {{1, 0}, {1, 0}, {1, 0}, 1}, .yy = 1, .x = 4};
static const DefiningPoints PARABOLA_ENDS = {{{0, 2}, {0, -2}}, 2};
// The only lines that a half turn keeps pass through O. This is one arm, outside the circle.
static const DefiningPoints ARM = {{{0.3, 0.4}, {0.6, 0.8}}, 2};

static Span span_of(const DefiningPoints *shape, const Frame *paper) {
    DefiningPoints defining = {.count = shape->count};
    for (size_t i = 0; i < defining.count; i++) {
        defining.points[i] = frame_out(paper, shape->points[i]);
    }
    Conic conics[2] = {conic_out(paper, PARABOLA)};
    if (shape != &PARABOLA_ENDS) {
        conics_through((Order)defining.count, defining.points, conics);
    }
    return span_through(conics, &defining);
}

static const DefiningPoints *shape_for(size_t faults, const Symmetry *symmetry) {
    if (faults == LINE_POINTS && symmetry->order == 2 && !symmetry->mirrored) {
        return &ARM;
    }
    // A concentric circle needs no ordering. For f = 2 it is a step on the way: the robots that
    // stay behind break the symmetry.
    if (symmetry->order > 1 || faults == CIRCLE_POINTS) {
        return &CIRCLE;
    }
    return faults == LINE_POINTS ? &LINE : &PARABOLA_ENDS;
}

// Mostly by side of line OA, so that mirror twins come far apart in the ordering.
static double side_key(Point point) { return point.y + TIE_BREAK * point.x; }

// Which uniform point this robot takes. If crashed robots on line OA left empty points that mirror
// each other in it, the next target would be that mirror. So robots on OA get neighbouring points,
// A first. Alone there, A skips the middle point, which mirrors itself. With others it takes that
// point, so that no third robot joins two crashed ones on the line.
VECTORISED static size_t own_point(const Configuration *configuration, const Frame *paper) {
    assert(configuration->count > 0);
    Point self = frame_in(paper, configuration->self);
    size_t ahead_count = 0;
    size_t ahead_on_line = 0;
    size_t on_line_count = 0;
    for (size_t i = 0; i < configuration->count; i++) {
        Point other = frame_in(paper, configuration->points[i]);
        size_t on_line = fabs(other.y) <= ON_AXIS;
        size_t ahead = side_key(other) > side_key(self);
        ahead_count += ahead;
        ahead_on_line += ahead & on_line;
        on_line_count += on_line;
    }
    size_t rank =
        fabs(self.y) <= ON_AXIS ? ahead_on_line : on_line_count + ahead_count - ahead_on_line;
    return (rank + configuration->count / 2 + (on_line_count == 1)) % configuration->count;
}

void type_o_plan(const Configuration *configuration, ConicPlan *plan) {
    const Symmetry *symmetry = &configuration->symmetry;
    bool asymmetric = symmetry_size(symmetry) == 1;
    Circle circle = enclosing_circle(configuration->points, configuration->count);
    // Symmetry puts O on every mirror and at the centre of rotation; rounding should not move it.
    circle.centre.x = symmetry->order > 1 ? 0 : circle.centre.x;
    circle.centre.y = asymmetric ? circle.centre.y : 0;
    // A is the robot at (1, 0), which is never near O. With symmetry, the x axis stands in for it.
    Point ray = asymmetric ? point_unit(point_sub((Point){1, 0}, circle.centre)) : (Point){1, 0};
    Frame paper = frame_make(circle.centre, point_scale(ray, 2 * circle.radius), 1);

    Span span = span_of(shape_for(configuration->faults, symmetry), &paper);
    span_narrow(&span, symmetry);
    plan->enclosing = circle;
    plan->uniform = uniform_points_on(&span, configuration);
    if (asymmetric) {
        plan->uniform.own = own_point(configuration, &paper);
    }
}
