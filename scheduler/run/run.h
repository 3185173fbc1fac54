// The round loop's one step. Sessions, sweeps, replays and the shrinker all go through it.
#pragma once

#include "scheduler/swarm/swarm.h"
#include "scheduler/world/progress.h"

typedef struct {
    World *world;
    Progress progress;
    // Over all rounds so far: robots that were lost, or held a round up, without being told to.
    bool *ever_lost, *ever_waited_for;
} Run;

// The scenario must outlive the run.
Run run_new(const Scenario *scenario);
void run_free(Run *run);

// A live command, for the next round or a later one.
void run_add_step(Run *run, const Step *step);

// Plays the round that world_begin_round() began.
bool run_play_round(Run *run, Swarm *swarm, Error *error);

// Takes stock of a round that has ended, whether played or restored.
void run_review_round(Run *run);

// Plays rounds until there is an outcome.
bool run_to_end(Run *run, Swarm *swarm, Error *error);

static inline bool run_is_open(const Run *run) { return run->progress.outcome == OUTCOME_OPEN; }
bool run_passed(const Run *run);
