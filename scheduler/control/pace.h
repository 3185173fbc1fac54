// When a controlled run plays its next round, and the live faults that wait for it.
#pragma once

#include "scheduler/run/run.h"

typedef struct {
    Run *run;
    bool paused, stay;
    size_t rounds_owed; // to `step`
    bool started, in_round, ended;
    Step *pending;
    size_t pending_count;
    bool closing; // it plays no more rounds, but may still be saying goodbye to its robots
} Pace;

void pace_free(Pace *self);

// "starting", "running", "paused", "finished" or "ended".
const char *pace_state(const Pace *self);

// Call between rounds.
Cue pace_cue(Pace *self);

// Adds the waiting faults to the run.
void pace_begin_round(Pace *self);

// Takes over the step, unless the run cannot take it.
bool pace_add_fault(Pace *self, const Step *step, Error *error);
