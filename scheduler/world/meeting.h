// Robots that aim at one place land a rounding error apart, and a point has no scale to judge that
// by: they would see a fresh swarm. So all get the same doubles, those of a robot already there.
#pragma once

#include "scheduler/world/world.h"

// Of the swarm's extent: what a destination may lose to a robot's frame and its arithmetic.
#define COMPUTING_ERROR 1.3e-12

// Up to this many places, a pass over the swarm for each is cheaper than a grid.
enum { LISTED_PLACES = 48 };

// A place that robots head for, and how the first of them gets there.
typedef struct {
    Place place;
    Point from, way;
} Venue;

// The venues of one round.
typedef struct {
    const World *world;
    double reach; // 0 where robots never meet
    double share; // of a move's length: what it may lose to a robot's arithmetic
    double near;  // robots that are closer than this may have crept up on each other
    Venue listed[LISTED_PLACES];
    size_t count;
    size_t end_count;        // of the world's `pending_ends`
    struct ManyPlaces *many; // once there are more
} Meetings;

// Before anyone has moved.
void meetings_begin(Meetings *self, const World *world);
void meetings_end(Meetings *self);

// So that whoever aims at the end of a move that is under way finds it. Before any join.
void meetings_add_pending(Meetings *self, World *world);

const Venue *meetings_search(Meetings *self, Point aim, Point from, Point way);

static inline const Venue *meetings_find(Meetings *self, Point aim, Point from, Point way) {
    bool as_first = self->count > 0 && point_distance_squared(self->listed[0].place.position,
                                                              aim) <= self->reach * self->reach;
    return as_first ? self->listed : meetings_search(self, aim, from, way);
}

// The place that stands for `aim`, now and for whoever aims near it later in the round.
static inline Place meetings_join(Meetings *self, Point aim) {
    return self->reach == 0 ? (Place){aim, world_to_global(self->world, aim)}
                            : meetings_find(self, aim, aim, (Point){0, 0})->place;
}

Place meetings_join_near(const Meetings *self, const Venue *venue, Place start, RobotState *robot);

// The same for the answer of a robot at `start`, where robots can meet. A pair that only narrows
// its gap would in time aim at one place too, so such a robot is kept apart, and marked.
static inline Place meetings_join_answer(Meetings *self, Place start, RobotState *robot) {
    const Venue *venue = meetings_find(self, robot->destination, start.position, robot->way);
    double gap = point_distance_squared(venue->from, start.position);
    return gap == 0 || gap > self->near * self->near
               ? venue->place
               : meetings_join_near(self, venue, start, robot);
}

// In a swarm with this box, robots that are closer than this cannot be told to meet or to miss.
double meeting_floor(Box box);
