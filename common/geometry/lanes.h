// Passes over many points, written so that compilers use vector instructions.
// A sum or a maximum is kept in LANES separate parts. The order of operations is then the same
// with any instruction set, and so is every bit of the result.
#pragma once

#include "common/geometry/point.h"

enum { LANES = 8 };
// Searches look at this many points at a time.
enum { STRIDE = 4 * LANES };

// The function is compiled twice, and the loader picks the one that the processor can run.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

// Runs the statement for each `i` below `count`, with `lane` as i % LANES.
#define FOR_EACH_IN_LANES(count, ...)                                                              \
    for (size_t block = 0; block < (count) / LANES * LANES; block += LANES) {                      \
        _Pragma("omp simd") for (size_t lane = 0; lane < LANES; lane++) {                          \
            size_t i = block + lane;                                                               \
            __VA_ARGS__;                                                                           \
        }                                                                                          \
    }                                                                                              \
    for (size_t lane = 0; lane < (count) % LANES; lane++) {                                        \
        size_t i = (count) / LANES * LANES + lane;                                                 \
        __VA_ARGS__;                                                                               \
    }

static inline double lanes_sum(const double parts[LANES]) {
    return ((parts[0] + parts[4]) + (parts[1] + parts[5])) +
           ((parts[2] + parts[6]) + (parts[3] + parts[7]));
}

// The lane with the greatest part, of those that `count` points have reached.
static inline size_t lanes_greatest(const double parts[LANES], size_t count) {
    size_t at = 0;
    for (size_t lane = 1; lane < LANES && lane < count; lane++) {
        at = parts[lane] > parts[at] ? lane : at;
    }
    return at;
}
