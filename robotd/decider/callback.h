// Looks and moves as conic_swarm.h has them. A function sees what a program would, and is held to
// the same limits.
#pragma once

#include "common/conic_swarm.h"
#include "common/error.h"
#include "common/view.h"
#include "common/why.h"
#include "robotd/program/bytes.h"

// `room` holds the view's points.
bool callback_ask(cs_decide *function, void *context, const View *view, void *room,
                  Decision *decision, Why *why, Error *error);

// Looks that are kept until an answer is needed, and then all put to the function at once.
typedef struct {
    Bytes looks, data;  // still to be put, and their points and lights
    Bytes asked, moves; // of those that have been put, and not yet taken
    Bytes whys;         // of those moves that have one
} LookQueue;

void look_queue_add(LookQueue *self, const View *view);
bool look_queue_take(LookQueue *self, cs_decide_many *function, void *context, Decision *decision,
                     Why *why, Error *error);
void look_queue_free(LookQueue *self);
