// Robots and sure points are both ordered along the anchors' long axis, and matched in that order.
// That needs no agreement on handedness or on where a closed curve starts, and robots that set out
// together do not cross. Two that disagree on their order only end nearer to each other.
#include "robotd/algorithm/conic_sensors/share.h"

#include "common/geometry/tolerance.h"

#include <string.h>

enum { COLUMNS = 44 };
// No sure point is farther from the axis than this, so that the swarm does not grow.
static const double TALLEST = 2.3;
// A robot aims up to this share of its slot off the middle. That parts rivals for one slot.
static const double SCATTER = 0.27;

// The strips across the axis in which the curve is sure, on either of its two sides.
typedef struct {
    double width;
    bool is_sure[COLUMNS][2];
    size_t sure_before[COLUMNS + 1];
    size_t slots; // equal shares of the sure strips, one for each robot
} Columns;

// The side is the sign of the slope in y. The root is taken in the form that does not cancel.
static Point point_above(const Quadric *curve, double x, size_t side) {
    const double *c = curve->of;
    double linear = c[XY] * x + c[Y];
    double constant = (c[XX] * x + c[X]) * x + c[ONE];
    double slope = (side ? 1 : -1) * sqrt(linear * linear - 4 * c[YY] * constant);
    return (Point){x, slope * linear > 0 ? -2 * constant / (linear + slope)
                                         : (slope - linear) / (2 * c[YY])};
}

static bool is_usable(const Target *target, Point point, double leeway) {
    return fabs(point.y) < TALLEST && target_is_sure(target, point, leeway);
}

static Columns columns_of(const Target *target, size_t slots) {
    Columns columns = {.width = 2 * target->reach / COLUMNS, .slots = slots};
    for (size_t side = 0; side < 2; side++) {
        bool was_sure = false;
        for (size_t i = 0; i <= COLUMNS; i++) {
            double x = (double)i * columns.width - target->reach;
            bool is_sure = is_usable(target, point_above(&target->curve, x, side), 1);
            if (was_sure && is_sure) {
                columns.is_sure[i - 1][side] = true;
            }
            was_sure = is_sure;
        }
    }
    for (size_t i = 0; i < COLUMNS; i++) {
        columns.sure_before[i + 1] =
            columns.sure_before[i] + (columns.is_sure[i][0] || columns.is_sure[i][1]);
    }
    return columns;
}

// Where x falls among the slots, from 0 to their number.
static double slot_position(const Columns *columns, double x) {
    double along = lesser(greater(x / columns->width + COLUMNS / 2.0, 0), COLUMNS - 1e-9);
    size_t i = (size_t)along;
    double before = (double)columns->sure_before[i];
    before += ((double)columns->sure_before[i + 1] - before) * (along - (double)i);
    return before / (double)columns->sure_before[COLUMNS] * (double)columns->slots;
}

// The nearer side's point at that position; not finite if neither is sure after all.
static Point point_at(const Target *target, const Columns *columns, double position, Point self) {
    double before = position / (double)columns->slots * (double)columns->sure_before[COLUMNS];
    size_t i = 0;
    while (i + 1 < COLUMNS && (double)columns->sure_before[i + 1] <= before) {
        i++;
    }
    double x = ((double)i + before - floor(before)) * columns->width - target->reach;
    Point best = {x, INFINITY};
    for (size_t side = 0; side < 2; side++) {
        Point point = point_above(&target->curve, x, side);
        if (columns->is_sure[i][side] && is_usable(target, point, 1.2) &&
            fabs(point.y - self.y) < fabs(best.y - self.y)) {
            best = point;
        }
    }
    return best;
}

// For a curve with no sure strip: the first sure point on the way in to the nearest anchor.
static Point beside_anchor(const Target *target, Point self, double scatter) {
    Point anchor = target->anchors[0];
    for (size_t i = 1; i < target->anchor_count; i++) {
        bool is_nearer = point_distance(target->anchors[i], self) < point_distance(anchor, self);
        anchor = is_nearer ? target->anchors[i] : anchor;
    }
    Point along = point_unit(point_perp(quadric_slope(&target->curve, anchor)));
    along = point_scale(along, copysign(0.3 + scatter, point_dot(along, point_sub(self, anchor))));
    for (;;) {
        Point point = point_add(anchor, along);
        if (!(point_length(along) > target->sigma)) {
            return point;
        }
        for (size_t step = 0; step < 3; step++) {
            point = point_add(point, quadric_step(&target->curve, point));
        }
        if (is_usable(target, point, 1) &&
            quadric_within(&target->curve, point, target->sigma / 64)) {
            return point;
        }
        along = point_scale(along, 0.6);
    }
}

typedef struct {
    size_t rank, movers;
    bool has_twin; // another mover is level with this one
} Turn;

static Turn turn_of(const Sight *sight, const Target *target, const bool *moves, Point self) {
    Turn turn = {.movers = 1};
    for (size_t i = 0; i < sight->swarm.count; i++) {
        if (moves[i] && i != sight->own) {
            Point way = point_sub(frame_in(&target->frame, sight->swarm.points[i]), self);
            bool is_level = fabs(way.x) < ON_AXIS;
            turn.movers++;
            turn.rank += is_level ? way.y < 0 : way.x < 0;
            turn.has_twin |= is_level;
        }
    }
    return turn;
}

// The movers divide the free slots evenly, and each takes the nearest of its own.
static double choose_slot(const bool *taken, size_t slots, Turn turn, double from) {
    size_t free_slots = 0;
    for (size_t i = 0; i < slots; i++) {
        free_slots += !taken[i];
    }
    double best = INFINITY;
    size_t halves = 1; // where the next free slot's middle is, among them
    for (size_t i = 0; i < slots; i++) {
        uint64_t middle = (uint64_t)halves * turn.movers;
        uint64_t first = 2 * (uint64_t)turn.rank * free_slots;
        bool is_own = !taken[i] && middle >= first && middle <= first + 2 * free_slots;
        best = is_own && fabs((double)i + 0.5 - from) < fabs(best - from) ? (double)i + 0.5 : best;
        halves += taken[i] ? 0 : 2;
    }
    return best;
}

// It changes slowly as the robot walks, and is the same in every frame, as a search needs.
static double scatter_of(const Target *target, Point self) {
    double sum = 0;
    for (size_t i = 0; i < target->anchor_count; i++) {
        sum += point_distance(target->anchors[i], self);
    }
    return sin(2.9 * sum / (double)target->anchor_count + 0.37);
}

Point share_out(const Sight *sight, const Target *target, const bool *moves, Scratch scratch) {
    const Configuration *swarm = &sight->swarm;
    Point self = frame_in(&target->frame, swarm->self);
    Turn turn = turn_of(sight, target, moves, self);
    double scatter = SCATTER * (turn.has_twin ? sight->coin : scatter_of(target, self));
    Columns columns = columns_of(target, swarm->count);
    Point place = {NAN, NAN};
    if (columns.sure_before[COLUMNS] > 0) {
        bool *taken = scratch_take(&scratch, swarm->count, sizeof *taken);
        memset(taken, 0, swarm->count * sizeof *taken);
        for (size_t i = 0; i < swarm->count; i++) {
            double at = slot_position(&columns, frame_in(&target->frame, swarm->points[i]).x);
            // Rounding would choose a side for one that is on a border, so it takes neither.
            if (!moves[i] && fabs(at - nearbyint(at)) > ON_AXIS) {
                taken[(size_t)at] = true;
            }
        }
        double from = slot_position(&columns, self.x);
        double slot = choose_slot(taken, swarm->count, turn, from);
        place = point_at(target, &columns, slot + (from < slot ? scatter : -scatter), self);
    }
    return frame_out(&target->frame,
                     point_finite(place) ? place : beside_anchor(target, self, scatter));
}
