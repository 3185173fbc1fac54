// What a run draws for a look, and a search chooses: how far the compass is off, the sensor's
// error, and where a Byzantine robot goes.
#pragma once

#include "scheduler/search/choices.h"
#include "scheduler/search/search_space.h"
#include "scheduler/world/look.h"

// A compass is right, or at either end. An error is none, or one deviation either way along an
// axis.
enum { COMPASS_VARIANTS = 3, ERROR_VARIANTS = 5 };

typedef struct {
    double degrees;
    Point error; // of every other robot
} Variant;

// Whether a run needs a script to give its looks the search's variants.
static inline bool directs_looks(const SearchSpace *space) {
    return chooses_compasses(space) || space->search->scenario->setup.model.error > 0;
}

// Of one look.
size_t variant_count(const SearchSpace *space);
Variant variant_of(const SearchSpace *space, size_t robot, size_t index);

// `plain` is the frame that the world gave the robot.
Frame variant_frame(const SearchSpace *space, size_t robot, size_t index, Frame plain);
View variant_look(const SearchSpace *space, World *world, size_t robot, size_t index,
                  const LookSpace *look_space);

// Its own place, some corners of the stretched hull, and the correct robots that there is room for.
// Gives how many.
size_t byzantine_targets(const World *world, size_t robot, Point targets[MOST_ANSWERS]);
