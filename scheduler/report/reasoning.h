// What the paper's algorithm makes of a configuration, in the world's coordinates and numbers.
// For explaining and drawing only: no verdict rests on it.
#pragma once

#include "robotd/algorithm/conic/plan.h"
#include "scheduler/run/run.h"

#include <jansson.h>

typedef struct {
    size_t faults;
    ConicPlan plan;  // its suspects are robot numbers, and its destination is in the world
    Frame canonical; // the plan's frame, within the world
} Reasoning;

// Whether every robot runs that algorithm, for its own goal, and sees the whole configuration.
bool reasoning_applies(const Run *run);

// From the exact positions, as seen from robot 0. `scratch` is for 2n points.
Reasoning reasoning_of_world(const World *world, Scratch scratch);

// From the very look that the robot got in the round that has begun.
Reasoning reasoning_of_robot(const World *world, size_t robot, const LookSpace *space);

static inline bool reasoning_has_pattern(const Reasoning *self) {
    return self->faults > 1 && self->plan.type != TYPE_O && self->plan.current.shape != SHAPE_POINT;
}

static inline bool reasoning_has_target(const Reasoning *self) {
    return self->faults > 1 && self->plan.type != TYPE_TERMINAL;
}

Conic reasoning_pattern(const Reasoning *self);
Conic reasoning_target(const Reasoning *self);

// In all wedges together.
size_t reasoning_uniform_count(const Reasoning *self);
Point reasoning_uniform_point(const Reasoning *self, size_t index);

// "terminal", "Type I" or "Type O"
const char *reasoning_type_name(const Reasoning *self);

typedef struct {
    char text[64];
} Phrase;

// "Type O", the arrow, and the target's shape.
Phrase reasoning_heading(const Reasoning *self, const char *arrow);

Phrase symmetry_text(const Symmetry *symmetry);
json_t *symmetry_to_json(const Symmetry *symmetry);

// Why robots that see this move as they do, in a few sentences. The caller frees it.
char *reasoning_text(const Reasoning *self);
