// What a robot sees: everyone, in a private frame and in an order that says nothing.
#include "common/geometry/lanes.h"
#include "scheduler/world/random.h"
#include "scheduler/world/world.h"

static const double SCALES[8] = {1.0 / 64, 1.0 / 16, 1.0 / 4, 1, 4, 16, 64, 256};

// A draw is two coordinates, and four bits for scale and handedness.
static int32_t high_half(uint64_t bits) { return (int32_t)(bits >> 32); }
static int32_t low_half(uint64_t bits) { return (int32_t)(bits & ~UINT64_C(15)); }

// 1 if the point's length is from a quarter to one, else 0.
static uint64_t is_in_ring(uint64_t bits) {
    int64_t x = high_half(bits);
    int64_t y = low_half(bits);
    uint64_t squared = (uint64_t)(x * x) + (uint64_t)(y * y);
    return squared - (UINT64_C(1) << 58) <= UINT64_C(15) << 58;
}

static inline Frame draw_frame(const World *self, size_t robot) {
    const Scenario *scenario = self->scenario;
    Point origin = self->positions[robot];
    if (scenario->frames == FRAMES_GLOBAL) {
        return frame_make(origin, (Point){1, 0}, 1);
    }
    size_t round = scenario->frames == FRAMES_FIXED ? 0 : self->round;
    Random random = random_for(scenario->seed, round, robot, FOR_FRAME);
    // A point of a ring gives a rotation and part of the scale, with no trigonometry. One draw in
    // four misses the ring, so two are made at once, and chosen between without a branch.
    uint64_t bits = 0;
    do {
        uint64_t first = random_next(&random);
        uint64_t second = random_next(&random);
        bits = second ^ ((first ^ second) & -is_in_ring(first));
    } while (!is_in_ring(bits));
    Point unit = {high_half(bits) * 0x1p-31, low_half(bits) * 0x1p-31};
    return frame_make(origin, point_scale(unit, SCALES[bits & 7]), (double)(bits >> 2 & 2) - 1);
}

Frame world_frame(const World *self, size_t robot) { return draw_frame(self, robot); }

// Both shuffles below are Fisher and Yates's, inside out, with one draw serving two items.
static Random shuffle_for(const World *self, size_t robot) {
    return random_for(self->scenario->seed, self->round, robot, FOR_SHUFFLE);
}

void world_look_order(const World *self, size_t robot, size_t *robots) {
    Random random = shuffle_for(self, robot);
    uint64_t bits = 0;
    for (size_t i = 0; i < self->count; i++) {
        bits = i % 2 ? bits >> 32 : random_next(&random);
        size_t slot = bits_below(bits, i + 1);
        robots[i] = i;
        robots[i] = robots[slot];
        robots[slot] = i;
    }
}

// A robot always knows where it is itself.
static void add_noise(const World *self, size_t robot, Point *points) {
    const Robot *state = &self->robots[robot];
    Random random = random_for(self->scenario->seed, self->round, robot, FOR_NOISE);
    double sigma = state->faults.noise * points_extent(self->positions, self->count) /
                   point_length(state->frame.unit);
    for (size_t i = 0; i < self->count; i++) {
        if (!point_equal(points[i], (Point){0, 0})) {
            points[i] = point_add(points[i], point_scale(random_gaussian(&random), sigma));
        }
    }
}

static inline void shuffle_in(Point *points, size_t filled, uint64_t bits, Point point) {
    size_t slot = bits_below(bits, filled + 1);
    points[filled] = points[slot];
    points[slot] = point;
}

VECTORISED void world_look(World *self, size_t robot, Point *restrict points) {
    const Frame frame = self->robots[robot].frame = draw_frame(self, robot);
    const Point *restrict positions = self->positions;
    const size_t count = self->count;
    Random random = shuffle_for(self, robot);
    for (size_t i = 1; i < count; i += 2) {
        uint64_t bits = random_next(&random);
        shuffle_in(points, i - 1, bits, frame_in(&frame, positions[i - 1]));
        shuffle_in(points, i, bits >> 32, frame_in(&frame, positions[i]));
    }
    if (count % 2) {
        shuffle_in(points, count - 1, random_next(&random), frame_in(&frame, positions[count - 1]));
    }
    if (self->robots[robot].faults.noise > 0) {
        add_noise(self, robot, points);
    }
}
