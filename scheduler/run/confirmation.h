// A goal is met when it is kept. So before a run passes, the robots play on in a copy of its world.
// Those rounds are in no trace and no count, and a run whose goal they lose simply goes on.
#pragma once

#include "scheduler/run/progress.h"

typedef struct {
    World *world;      // the copy; NULL unless a goal is being confirmed
    size_t turns_end;  // the round by which turns that repeat have all been played again
    size_t epochs;     // of the copy that are over, from that round on
    size_t epoch_from; // the round after which the present one began
    size_t tosses;     // how many epochs, after the first, have loaded coins
    size_t lost_in;    // a round of the run's own future in which the goal is lost, or 0
} Confirmation;

typedef enum { GOAL_KEPT, GOAL_LOST, GOAL_KEPT_SO_FAR } Keeping;

// For a world that has just met the goal. False if the robots cannot but keep it.
bool confirmation_begin(Confirmation *self, const Progress *progress, const World *world);

// Call after each round of the copy. `own` is the run's world, and `ruling` is on the copy, or
// NULL.
Keeping confirmation_review(Confirmation *self, const Progress *progress, const World *own,
                            const Ruling *ruling);
