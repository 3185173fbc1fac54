// Robots that aim at one place land a rounding error apart, and a point has no scale to judge that
// by: they would see a fresh swarm. So all get the same doubles, those of a robot already there.
#pragma once

#include "scheduler/world/world.h"

// Up to this many places, a pass over the swarm for each is cheaper than a grid.
enum { LISTED_PLACES = 48 };

// The places that robots head for in one round.
typedef struct {
    const World *world;
    double reach; // 0 where robots never meet
    Place listed[LISTED_PLACES];
    size_t count;
    size_t end_count;        // of the world's `pending_ends`
    struct ManyPlaces *many; // once there are more
} Meetings;

// Before anyone has moved.
void meetings_begin(Meetings *self, const World *world);
void meetings_end(Meetings *self);

// So that whoever aims at the end of a move that is under way finds it. Before any join.
void meetings_add_pending(Meetings *self, World *world);

Place meetings_search(Meetings *self, Point aim);

// The place that stands for `aim`, now and for whoever aims near it later in the round.
static inline Place meetings_join(Meetings *self, Point aim) {
    if (self->reach == 0) {
        return (Place){aim, world_to_global(self->world, aim)};
    }
    bool as_first = self->count > 0 && point_distance_squared(self->listed[0].position, aim) <=
                                           self->reach * self->reach;
    return as_first ? self->listed[0] : meetings_search(self, aim);
}

// In a swarm with this box, robots that are closer than this cannot be told to meet or to miss.
double meeting_floor(Box box);
