// Robots that aim at one place land a rounding error apart, and a point has no scale to judge that
// by: they would see a fresh swarm. So all get the same doubles, those of a robot already there.
#pragma once

#include "scheduler/world/world.h"

enum { LISTED_PLACES = 8 };

// The places that robots head for in one round.
typedef struct {
    const World *world;
    double reach; // 0 where robots never meet
    Place listed[LISTED_PLACES];
    size_t count;
    struct ManyPlaces *many; // once there are more
} Meetings;

// Before anyone has moved.
void meetings_begin(Meetings *self, const World *world);
void meetings_end(Meetings *self);

// The place that stands for `aim`, now and for whoever aims near it later in the round.
Place meetings_join(Meetings *self, Point aim);

// A swarm that is not wider than this is too small for its meetings to be told from rounding.
double meeting_floor(const World *world);
