// Robots and sure points are both ordered along the anchors' long axis, and matched in that order.
// That needs no agreement on handedness or on where a closed curve starts, and robots that set out
// together do not cross. Two that disagree on their order only end nearer to each other.
#include "robotd/algorithm/conic_sensors/share.h"

#include "common/geometry/tolerance.h"

#include <string.h>

enum { COLUMNS = 44 };
// No sure point is farther from the axis than this, so that the swarm does not grow.
static const double TALLEST = 2.3;
// A robot stops up to this share of its slot short of the middle. That parts rivals for one slot.
static const double SCATTER = 0.43;

// The strips across the axis in which the curve is sure, on either of its two sides.
typedef struct {
    double width;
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
    bool was_sure[2] = {false, false};
    for (size_t i = 0; i <= COLUMNS; i++) {
        double x = (double)i * columns.width - target->reach;
        bool is_strip = false;
        for (size_t side = 0; side < 2; side++) {
            bool is_sure = is_usable(target, point_above(&target->curve, x, side), 1);
            is_strip |= was_sure[side] && is_sure;
            was_sure[side] = is_sure;
        }
        columns.sure_before[i] = i > 0 ? columns.sure_before[i - 1] + is_strip : 0;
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

static double middle_of(const Columns *columns, size_t slot) {
    double before =
        ((double)slot + 0.5) / (double)columns->slots * (double)columns->sure_before[COLUMNS];
    size_t i = 0;
    while (i + 1 < COLUMNS && (double)columns->sure_before[i + 1] <= before) {
        i++;
    }
    return ((double)i + before - floor(before) - COLUMNS / 2.0) * columns->width;
}

// For a curve with no sure strip: the first sure point on the way in to the nearest anchor.
static Point beside_anchor(const Target *target, Point self, double scatter) {
    Point anchor = target->anchors[0];
    for (size_t i = 1; i < target->anchor_count; i++) {
        bool is_nearer = point_distance(target->anchors[i], self) < point_distance(anchor, self);
        anchor = is_nearer ? target->anchors[i] : anchor;
    }
    Point along = point_unit(point_perp(quadric_slope(&target->curve, anchor)));
    along = point_scale(along, copysign(0.1 + scatter, point_dot(along, point_sub(self, anchor))));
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

typedef struct {
    Point middle; // not finite if there is none
    size_t side;
} Slot;

// The movers divide the free slots evenly, and each takes the nearest of its own. The middles do
// not depend on where it stands, or a robot with short moves could go to and fro for ever.
static Slot choose_slot(const Target *target, const Columns *columns, const bool *taken, Turn turn,
                        Point self) {
    size_t free_slots = 0;
    for (size_t i = 0; i < columns->slots; i++) {
        free_slots += !taken[i];
    }
    Slot best = {{INFINITY, INFINITY}};
    uint64_t first = 2 * (uint64_t)turn.rank * free_slots;
    uint64_t at = turn.movers; // the next free slot's middle, on the scale of `first`
    for (size_t i = 0; i < columns->slots; i++) {
        bool is_own = !taken[i] && at >= first && at <= first + 2 * free_slots;
        for (size_t side = 0; is_own && side < 2; side++) {
            Point middle = point_above(&target->curve, middle_of(columns, i), side);
            if (point_distance_squared(middle, self) < point_distance_squared(best.middle, self) &&
                is_usable(target, middle, 1.05)) {
                best = (Slot){middle, side};
            }
        }
        at += taken[i] ? 0 : 2 * turn.movers;
    }
    return best;
}

static Point short_of(const Target *target, Slot slot, double shift) {
    Point place = point_above(&target->curve, slot.middle.x + shift, slot.side);
    return is_usable(target, place, 1.2)
               ? place
               : point_above(&target->curve, slot.middle.x + shift / 97, slot.side);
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
    double scatter = SCATTER * (1 + (turn.has_twin ? sight->coin : scatter_of(target, self))) / 2;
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
        Slot slot = choose_slot(target, &columns, taken, turn, self);
        double width = columns.width * (double)columns.sure_before[COLUMNS] / (double)swarm->count;
        place = short_of(target, slot, copysign(scatter * width, self.x - slot.middle.x));
    }
    return frame_out(&target->frame,
                     point_finite(place) ? place : beside_anchor(target, self, scatter));
}
