// What the goals that have a distance share: the key `epsilon`, and finding how near the robots
// are.
#pragma once

#include "scheduler/judge/goal.h"

// Not far below the least, robots would be merged by rounding.
#define EPSILON_KEY(...)                                                                           \
    {                                                                                              \
        .name = "epsilon", .value = "X",                                                           \
        .help = "How near the goal asks for, as a part of the start's extent (default: 1e-6 for "  \
                "converge, and exact for conic, pattern and polygon)",                             \
        .kind = KEY_REAL, .least = 1e-10, .most = 1, .label = "Epsilon", .blank = "by goal",       \
        .sweep_order = 1, __VA_ARGS__                                                              \
    }

// Seeks a figure within `reach` of every robot. Gives the largest distance from the best that it
// came across, which may be beyond that, or INFINITY.
typedef double SeekFunction(void *context, double reach);

// The least reach at which a figure is found, given that one is within `most`.
double least_reach(SeekFunction *seek, void *context, double most);

// The miss of a goal that asks the live robots to come together.
double live_extent(const Evidence *evidence);
