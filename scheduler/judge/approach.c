// The round is cut into slices of time so short that, in each, a robot can only come near those in
// the cells around it.
#include "scheduler/judge/approach.h"

#include "scheduler/world/meeting.h"

// Up to this many robots that move, each is held against all.
enum { FEW_MOVERS = 24 };
// In pairs for each robot: a slice with more is cut in two, and one with fewer is doubled.
enum { TOO_MANY_PAIRS = 24, FEW_PAIRS = 6 };
static const double SHORTEST_SLICE = 1e-9;

typedef struct {
    const Point *from, *to;
    size_t count;
    const RobotState *robots;
    bool on_the_way;
    Approach best;
} Pairing;

static inline void try_pair(Pairing *self, size_t a, size_t b) {
    Point first = point_sub(self->from[b], self->from[a]);
    Point last = point_sub(self->to[b], self->to[a]);
    Point change = point_sub(last, first);
    double time = 1;
    Point gap = last;
    if (self->on_the_way && point_dot(last, change) > 0) {
        time = greater(-point_dot(first, change) / point_dot(change, change), 0);
        gap = point_add(first, point_scale(change, time));
    }
    double squared = point_dot(gap, gap);
    squared = squared < COMPUTING_ERROR * COMPUTING_ERROR * point_dot(change, change) ? 0 : squared;
    if (squared < self->best.distance * self->best.distance && !self->robots[a].byzantine &&
        !self->robots[b].byzantine) {
        self->best = (Approach){sqrt(squared), {a < b ? a : b, a < b ? b : a}, time};
    }
}

static Point place_at(const Pairing *self, size_t robot, double time) {
    return time == 1 ? self->to[robot] : point_between(self->from[robot], self->to[robot], time);
}

// What all robots do together brings none nearer.
static double greatest_speed(const Pairing *self) {
    Point common =
        point_sub(points_centroid(self->to, self->count), points_centroid(self->from, self->count));
    double squared = 0;
    for (size_t i = 0; i < self->count; i++) {
        squared =
            greater(squared, point_distance_squared(point_sub(self->to[i], self->from[i]), common));
    }
    return sqrt(squared);
}

// Gives how many pairs it tried, and stops once that is more than `most`.
static size_t try_near_pairs(Pairing *self, const Neighbours *grid, const Point *places,
                             size_t most, size_t *near) {
    size_t pairs = 0;
    for (size_t rank = 0; rank < self->count && pairs <= most && self->best.distance > 0; rank++) {
        size_t robot = grid->robots[rank];
        size_t found = neighbours_near(grid, places[robot], near);
        for (size_t i = 0; i < found; i++) {
            if (near[i] > robot) {
                try_pair(self, robot, near[i]);
            }
        }
        pairs += found;
    }
    return pairs;
}

static void try_by_slices(Pairing *self, Scratch scratch) {
    Point *places = scratch_take(&scratch, self->count, sizeof *places);
    size_t *near = scratch_take(&scratch, self->count + 1, sizeof *near);
    double speed = greatest_speed(self);
    double slack = meeting_floor(box_around(self->to, self->count)) + 1e-9 * speed;
    speed = self->on_the_way ? speed : 0;
    Neighbours grid = {0};
    size_t most = TOO_MANY_PAIRS * self->count;
    for (double begins = 0, length = 1; begins < 1 && self->best.distance > 0;) {
        length = lesser(length, 1 - begins);
        double known = self->best.distance;
        for (size_t i = 0; i < self->count; i++) {
            places[i] = place_at(self, i, self->on_the_way ? begins + length / 2 : 1);
        }
        neighbours_sort(&grid, places, self->count, known + speed * length + slack);
        size_t pairs = try_near_pairs(self, &grid, places, most, near);
        bool can_cut = speed * length > known + slack && length > SHORTEST_SLICE;
        if (pairs <= most) {
            begins += length;
            length *= pairs < FEW_PAIRS * self->count ? 2 : 1;
            most = TOO_MANY_PAIRS * self->count;
        } else if (can_cut) {
            length /= 2;
        } else if (self->best.distance > known / 2) {
            most = SIZE_MAX;
        }
    }
    neighbours_free(&grid);
}

Approach closest_approach(const World *world, bool on_the_way, double bound, Scratch scratch) {
    Pairing pairing = {.from = world->departed,
                       .to = world->positions,
                       .count = world->count,
                       .robots = world->robots,
                       .on_the_way = on_the_way && world->movers > 0,
                       .best = {bound, {world->count, world->count}}};
    bool all_are_new = world->round == 0 || world->displaced;
    size_t movers = all_are_new ? world->count : world->movers;
    for (size_t i = 0; i < movers && movers <= FEW_MOVERS; i++) {
        size_t robot = all_are_new ? i : world->moves[i].robot;
        for (size_t other = 0; other < world->count; other++) {
            if (other != robot) {
                try_pair(&pairing, robot, other);
            }
        }
    }
    if (movers > FEW_MOVERS && world->count > world->setup->byzantine.count + 1) {
        for (size_t i = 1, last = 0; i < world->count; i++) {
            try_pair(&pairing, last, i);
            last = world->robots[i].byzantine ? last : i;
        }
        try_by_slices(&pairing, scratch);
    }
    return pairing.best;
}
