#include "robotd/algorithm/conic_sensors/target.h"

#include "common/geometry/crowd.h"
#include "common/geometry/pattern.h"
#include "common/geometry/spread.h"
#include "common/geometry/tolerance.h"

static const double SURE_GAIN = 1.5;
// Rounding is millions of times less than what an exact verdict allows.
static const double EXACT_GAIN = 313;
// The gains are found by moving each anchor this far.
static const double NUDGE = 1e-7;
// In sigmas: four or five anchors this near to a line fix no better curve.
static const double IN_A_ROW = 4.5;
// Anchors with less elongation than this have no long axis that robots would agree on.
static const double ROUND = 0.13;

// How the curve is made from `count` points.
typedef struct {
    Point points[MAX_FAULTS];
    size_t count;
    bool is_pencil; // four points, and any conic will do
    Point across;   // for a parabola: which of the two
} Recipe;

// Of the conics through four points, the most like a circle. It needs no order among them.
static Quadric roundest_through(const Point *p) {
    Quadric a = pair_of_lines(p[0], p[1], p[2], p[3]);
    Quadric b = pair_of_lines(p[0], p[2], p[1], p[3]);
    Point oval_a = {a.of[XX] - a.of[YY], a.of[XY]};
    Point oval_b = {b.of[XX] - b.of[YY], b.of[XY]};
    Point mixed = point_sub(point_scale(oval_b, a.of[XX] + a.of[YY]),
                            point_scale(oval_a, b.of[XX] + b.of[YY]));
    for (size_t i = 0; i < TERMS; i++) {
        a.of[i] = point_dot(oval_b, mixed) * a.of[i] - point_dot(oval_a, mixed) * b.of[i];
    }
    return a;
}

static size_t curves_of(const Recipe *recipe, Quadric curves[2]) {
    if (recipe->is_pencil) {
        curves[0] = roundest_through(recipe->points);
        return 1;
    }
    Conic conics[2];
    size_t count = conics_through((Order)recipe->count, recipe->points, conics);
    for (size_t i = 0; i < count; i++) {
        curves[i] = quadric_of(&conics[i]);
    }
    return count;
}

// A parabola's width is how much the anchors spread across its axis. Unlike the latus rectum, that
// is well known even for a needle.
static double merit_of(const Target *self, const Quadric *parabola, const Sight *sight,
                       const Anchors *anchors) {
    Point across = quadric_across(parabola);
    Point outer = point_unit(frame_vector_out(&self->frame, across));
    Point own = elongation_of(anchors->points, anchors->count, self->frame.origin);
    double merit = point_dot(point_add(own, anchors->leaning), point_rotate(outer, outer));
    for (size_t i = 0; anchors->follows_most && i < sight->swarm.count; i++) {
        Point robot = frame_in(&self->frame, sight->swarm.points[i]);
        merit += 2 * quadric_within(parabola, robot, 6 * self->sigma);
    }
    return merit;
}

static void add_nudged(Target *self, Recipe recipe, size_t anchor, Point way) {
    recipe.points[anchor] = point_add(recipe.points[anchor], point_scale(way, NUDGE));
    Quadric curves[2] = {{{[X] = 1, [ONE] = 1e3}}}; // with none, no point is sure
    bool second = curves_of(&recipe, curves) == 2 &&
                  fabs(point_dot(quadric_across(&curves[1]), recipe.across)) >
                      fabs(point_dot(quadric_across(&curves[0]), recipe.across));
    self->nudged[self->nudged_count++] = curves[second];
}

static bool follow(Target *self, Recipe recipe, const Sight *sight, const Anchors *anchors) {
    Quadric curves[2];
    size_t count = curves_of(&recipe, curves);
    if (count == 0) {
        return false;
    }
    self->curve = curves[count == 2 && merit_of(self, &curves[1], sight, anchors) >
                                           merit_of(self, &curves[0], sight, anchors)];
    recipe.across = quadric_across(&self->curve);
    for (size_t i = 0; i < recipe.count; i++) {
        Point normal = point_unit(quadric_slope(&self->curve, recipe.points[i]));
        add_nudged(self, recipe, i, normal);
        if (recipe.is_pencil) {
            add_nudged(self, recipe, i, point_perp(normal));
        }
    }
    return true;
}

// The line through two anchors that comes nearest to all of the others, or else to one of them.
// Gives that distance.
static double find_row(const Target *self, bool of_all, Recipe *row) {
    const Point *p = self->anchors;
    double best = INFINITY;
    for (size_t j = 1; j < self->anchor_count; j++) {
        for (size_t i = 0; i < j; i++) {
            double miss = of_all ? 0 : 2;
            for (size_t k = 0; k < self->anchor_count; k++) {
                double height = fabs(point_turn(p[i], p[j], p[k])) / point_distance(p[i], p[j]);
                if (k != i && k != j) {
                    miss = of_all ? greater(height, miss) : lesser(height, miss);
                }
            }
            if (miss < best) {
                best = miss;
                *row = (Recipe){{p[i], p[j]}, LINE_POINTS};
            }
        }
    }
    return best;
}

static Frame frame_of(const Sight *sight, const Anchors *anchors) {
    Point centre = points_centroid(anchors->points, anchors->count);
    Point elongation = elongation_of(anchors->points, anchors->count, centre);
    double doubt = 1 - point_length(elongation) / ROUND;
    if (doubt > 0) {
        Point of_all = elongation_of(sight->swarm.points, sight->swarm.count, centre);
        elongation = point_add(elongation, point_scale(of_all, doubt));
    }
    double square = 0;
    crowd_farthest(anchors->points, anchors->count, centre, &square);
    return frame_make(centre, point_scale(axis_of(elongation), sqrt(square)), 1);
}

bool target_through(const Sight *sight, const Anchors *anchors, Target *target, Scratch scratch) {
    size_t count = anchors->count;
    *target = (Target){frame_of(sight, anchors), .anchor_count = count,
                       .reach = anchors->stays_among ? 1 : 1.83,
                       .most_gain = sight->is_exact ? EXACT_GAIN : SURE_GAIN};
    if (!point_finite(target->frame.inverse)) {
        return false;
    }
    target->sigma = sight->sigma / point_length(target->frame.unit);
    crowd_into_frame(&target->frame, anchors->points, count, target->anchors);
    Recipe recipe = {.count = count,
                     .is_pencil = count == PARABOLA_POINTS && sight->swarm.faults > count};
    spread_out(target->anchors, count, count, recipe.points, scratch);
    Conic exact;
    if (sight->is_exact && pattern_through(recipe.points, count, &exact) &&
        exact.shape <= SHAPE_CIRCLE) {
        recipe.count = exact.shape == SHAPE_LINE ? LINE_POINTS : CIRCLE_POINTS;
        recipe.is_pencil = false;
    }
    Recipe row = {.count = LINE_POINTS};
    if (recipe.count <= CIRCLE_POINTS || find_row(target, true, &row) > IN_A_ROW * target->sigma) {
        if (follow(target, recipe, sight, anchors)) {
            return true;
        }
        // With no curve in sight, one that is there all the same hugs a row of three anchors.
        find_row(target, false, &row);
    }
    target->reach = 1;
    return follow(target, row, sight, anchors);
}

bool target_is_sure(const Target *self, Point point, double leeway) {
    double most = leeway * self->most_gain * NUDGE;
    double left = most * most;
    for (size_t i = 0; i < self->nudged_count && left >= 0; i++) {
        double value = quadric_value(&self->nudged[i], point);
        Point slope = quadric_slope(&self->nudged[i], point);
        left -= value * value / point_dot(slope, slope);
    }
    return left >= 0;
}
