// Reads what a round's record says of each robot: losses, places, destinations and lights.
#pragma once

#include "common/error.h"
#include "scheduler/world/round.h"

#include <jansson.h>

// What a round's record says of one robot's look.
typedef struct {
    Point shown;       // its destination in global coordinates; NAN if it gave none
    Decision decision; // in the world's
} RecordedAnswer;

typedef struct {
    const json_t *record;
    const char *path; // with `line`, for messages
    size_t line;
    // These are filled in. The world's round has begun.
    World *world;
    RecordedAnswer *answers;
    Place *places;
} RoundLists;

bool round_lists_read(const RoundLists *self, Error *error);
