// The one round loop. Runs differ only in their scenario, and in the swarm that answers the looks.
#pragma once

#include "scheduler/run/confirmation.h"
#include "scheduler/run/lineup.h"
#include "scheduler/run/progress.h"
#include "scheduler/run/why_counts.h"
#include "scheduler/swarm/swarm.h"

typedef struct {
    const Scenario *scenario;
    World *world;
    Progress progress;
    Lineup lineup;
    Confirmation confirmation;
    // Over all rounds so far: robots that were lost, or held a round up, without being told to.
    RobotList lost, waited_for;
    WhyCounts *whys; // or NULL; the answers of its own rounds are added to it
} Run;

typedef enum { CUE_ROUND, CUE_WAIT, CUE_END } Cue;

// Whoever follows a run. Any function may be NULL.
typedef struct {
    void *context;
    // Asked between rounds. By default, rounds are played until there is an outcome.
    Cue (*cue)(void *context);
    void (*round_began)(void *context); // the world is as the robots will see it
    bool (*round_ended)(void *context, Error *error);
} Observer;

// The scenario must outlive the run.
Run run_new(const Scenario *scenario);
void run_free(Run *run);

// A live command, for the next round or a later one.
void run_add_step(Run *run, const Step *step);

// Puts the start to the user's judge, if that is still to do. Playing does it too.
bool run_judge_start(Run *run, Error *error);

// Waits for the robots, and notes what they run.
bool run_gather(Run *run, Swarm *swarm, Error *error);

// `observer` may be NULL.
bool run_play(Run *run, Swarm *swarm, const Observer *observer, Error *error);

// Plays new runs side by side, so that the swarm has looks to answer while we judge. They are one,
// or up to its `most_offered`. Gives the run in which the swarm or the judge failed, or NULL.
Run *runs_play(Run *runs, size_t count, Swarm *swarm, Error *error);

// Takes stock of a round that has ended, whether played or restored. Nobody is asked whether a goal
// is kept: `unconfirmed` says that it is not.
void run_review_round(Run *run, bool unconfirmed);

static inline bool run_is_open(const Run *run) { return run->progress.outcome == OUTCOME_OPEN; }
