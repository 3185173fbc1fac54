// Randomness as a function of (seed, round, robot, purpose), so that no draw depends on another.
// The generator is SplitMix64.
#pragma once

#include "common/geometry/point.h"

#include <stdint.h>

// The values are part of what a seed means, so a new purpose goes at the end.
typedef enum {
    FOR_POSITION,
    FOR_CRASHES,
    FOR_FRAME,
    FOR_SHUFFLE,
    FOR_NOISE,
    FOR_CHOICE,
    FOR_STRAY,
    FOR_SWEEP,
    FOR_WAKING,
    FOR_ONE_WAKER,
    FOR_PART_OF_MOVE,
    FOR_STOP,
    FOR_LIGHT,
    FOR_COIN,
    FOR_ERROR,
    FOR_COMPASS
} Purpose;

// Multiples of this, less their whole part, are spread evenly however many are taken.
#define GOLDEN 0.6180339887498949

typedef struct {
    uint64_t state;
} Random;

static inline uint64_t random_next(Random *random) {
    uint64_t z = random->state += 0x9e3779b97f4a7c15U;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9U;
    z = (z ^ z >> 27) * 0x94d049bb133111ebU;
    return z ^ z >> 31;
}

// The part of random_for() that all of a round's draws share.
static inline uint64_t random_key(uint64_t seed, uint64_t round) {
    Random random = {seed};
    random.state = random_next(&random) ^ round;
    return random_next(&random);
}

static inline Random random_from_key(uint64_t key, uint64_t robot, Purpose purpose) {
    Random random = {key ^ (robot << 8 | purpose)};
    return (Random){random_next(&random)};
}

static inline Random random_for(uint64_t seed, uint64_t round, uint64_t robot, Purpose purpose) {
    return random_from_key(random_key(seed, round), robot, purpose);
}

// Scales 32 random bits to below `bound`.
static inline size_t bits_below(uint64_t bits, size_t bound) {
    return (size_t)((bits & UINT32_MAX) * bound >> 32);
}

static inline size_t random_below(Random *random, size_t bound) {
    return bits_below(random_next(random), bound);
}

// 53 bits, so that any JSON reader keeps it whole.
static inline uint64_t random_seed(Random *random) { return random_next(random) >> 11; }

// From 0 up to 1.
static inline double random_fraction(Random *random) {
    return (double)(int64_t)(random_next(random) >> 11) * 0x1p-53;
}

// Each coordinate from -1 up to 1.
static inline Point random_in_square(Random *random) {
    double x = 2 * random_fraction(random) - 1;
    return (Point){x, 2 * random_fraction(random) - 1};
}

// Each coordinate has deviation 1.
static inline Point random_gaussian(Random *random) {
    double radius = sqrt(-2 * log(1 - random_fraction(random)));
    return point_scale(point_at_angle(TAU * random_fraction(random)), radius);
}

// Moves `wanted` random items of the pool to its front.
static inline void random_choose(Random *random, size_t *pool, size_t size, size_t wanted) {
    for (size_t i = 0; i < wanted; i++) {
        size_t other = i + random_below(random, size - i);
        size_t chosen = pool[other];
        pool[other] = pool[i];
        pool[i] = chosen;
    }
}
