// A robot's private frame: any rotation, scale and handedness, with the robot at its origin.
#pragma once

#include "scheduler/world/random.h"
#include "scheduler/world/world.h"

// A draw is two coordinates, and four bits for scale and handedness.
static inline int32_t high_half(uint64_t bits) { return (int32_t)(bits >> 32); }
static inline int32_t low_half(uint64_t bits) { return (int32_t)(bits & ~UINT64_C(15)); }

// 1 if the point's length is from a quarter to one, else 0.
static inline uint64_t is_in_ring(uint64_t bits) {
    int64_t x = high_half(bits);
    int64_t y = low_half(bits);
    uint64_t squared = (uint64_t)(x * x) + (uint64_t)(y * y);
    return squared - (UINT64_C(1) << 58) <= UINT64_C(15) << 58;
}

// `key` is the random_key() of the round, or of round 0 for a fixed frame.
static inline Frame drawn_frame(uint64_t key, size_t robot, Point origin) {
    static const double SCALES[8] = {1.0 / 64, 1.0 / 16, 1.0 / 4, 1, 4, 16, 64, 256};
    Random random = random_from_key(key, robot, FOR_FRAME);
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

// The frame, with what all frames share put right.
static inline Frame frame_agreeing(Frame frame, unsigned agree) {
    double hand = agree & AGREE_CHIRALITY ? 1 : frame.hand;
    Point unit = agree & AGREE_Y_AXIS ? (Point){hand * point_length(frame.unit), 0} : frame.unit;
    if (agree & AGREE_UNIT) {
        unit = agree & AGREE_Y_AXIS ? (Point){hand, 0} : point_unit(unit);
    }
    return frame_make(frame.origin, unit, hand);
}

static inline Frame frame_turned(Frame frame, double degrees) {
    Point turn = point_at_angle(degrees * TAU / 360);
    return frame_make(frame.origin, point_rotate(frame.unit, turn), frame.hand);
}

// Put right, and then turned by the robot's compass.
Frame agreed_frame(const World *self, uint64_t key, size_t robot, Frame drawn);

// In the round that has begun.
static inline Frame world_frame(const World *self, size_t robot) {
    const Setup *setup = self->setup;
    Point origin = self->positions[robot];
    uint64_t key = setup->frames == FRAMES_FIXED ? random_key(setup->seed, 0) : self->round_key;
    Frame frame = setup->frames == FRAMES_GLOBAL ? frame_make(origin, (Point){1, 0}, 1)
                                                 : drawn_frame(key, robot, origin);
    return setup->model.agree ? agreed_frame(self, key, robot, frame) : frame;
}
