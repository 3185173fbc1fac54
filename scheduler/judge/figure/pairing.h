// Giving each point of a placed figure a robot of its own, nearby.
#pragma once

#include "scheduler/judge/figure/similarity.h"
#include "scheduler/world/neighbours.h"

// Points, each of which stands for so many in one place. Only equal towers are paired.
typedef struct {
    Point *places;
    size_t *heights;
    size_t count;
} Towers;

typedef struct {
    const Towers *robots;
    Neighbours grid;
    Point *partners; // after a success: the place of each point's robot
    bool had_choice; // ... and whether some point had robots in two places to choose from
    size_t work;     // so far, in robots that were looked at
    size_t hardest;  // the point that last found nobody, and is tried first
    size_t *near, *queue, *robot_of, *point_of, *reached_from;
} Pairing;

// No later reach may be longer than this one.
Pairing pairing_new(const Towers *robots, double reach);
void pairing_free(Pairing *self);

// The figure has as many towers as the robots. It also fails once `work` passes `most_work`.
bool pairing_find(Pairing *self, const Towers *figure, Similarity placing, double reach,
                  size_t most_work);
