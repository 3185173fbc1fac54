// What the paper's algorithm makes of a configuration, in the world's coordinates and numbers.
// For explaining and drawing only: no verdict rests on it.
#pragma once

#include "robotd/algorithm/decision.h"
#include "scheduler/world/world.h"

#include <jansson.h>

typedef struct {
    size_t faults;
    Decision decision; // its suspects are robot numbers, and its destination is in the world
    Frame canonical;   // the decision's frame, within the world
} Insight;

static inline bool insight_applies(const Scenario *scenario) {
    return scenario->algorithm == ALGORITHMS && scenario->goal == GOAL_CONIC;
}

// Space for a look, its order and the algorithm.
Scratch insight_scratch_new(size_t robots);

// From the exact positions, as seen from robot 0.
Insight insight_of_world(const World *world, Scratch scratch);

// From the very look that the robot got in the round that has begun. `look` may be NULL.
Insight insight_of_robot(World *world, size_t robot, Point *look, Scratch scratch);

static inline bool insight_has_pattern(const Insight *self) {
    return self->faults > 1 && self->decision.type != TYPE_O &&
           self->decision.current.shape != SHAPE_POINT;
}

static inline bool insight_has_target(const Insight *self) {
    return self->faults > 1 && self->decision.type != TYPE_TERMINAL;
}

Conic insight_pattern(const Insight *self);
Conic insight_target(const Insight *self);

// In all wedges together.
size_t insight_uniform_count(const Insight *self);
Point insight_uniform_point(const Insight *self, size_t index);

// "terminal", "Type I" or "Type O"
const char *insight_type_name(const Insight *self);

typedef struct {
    char text[64];
} Phrase;

// "Type O", the arrow, and the target's shape.
Phrase insight_heading(const Insight *self, const char *arrow);

Phrase symmetry_text(const Symmetry *symmetry);
json_t *symmetry_to_json(const Symmetry *symmetry);

// Why robots that see this move as they do, in a few sentences. The caller frees it.
char *insight_reasoning(const Insight *self);
