// Decides, after each round, whether the run is over and why.
#pragma once

#include "scheduler/judge/judge.h"
#include "scheduler/scenario/scenario.h"

// What the user's judge has said.
typedef struct {
    bool has_start;
    Ruling start, last;
    Measures measures; // the last that it gave
} Rulings;

typedef struct {
    const Scenario *scenario;
    bool fails_on_loss;
    bool is_random; // a robot may answer one look in two ways, so nothing proves a stall or a cycle

    Outcome outcome;
    Judgement judged;
    Measures measures; // the invariants'
    Rulings *rulings;  // NULL without such a judge
    bool unconfirmed;  // the last round met the goal, and the robots were not seen to keep it
    size_t last_moving_round, last_moving_epoch;
    size_t round_limit;

    double extent;
    size_t growing_rounds;
    World *checkpoint; // an earlier state, for finding cycles as Brent does
    size_t checkpoint_round, checkpoint_age_limit;
    Scratch scratch;
} Progress;

Progress progress_new(const Scenario *scenario, const World *world);
void progress_free(Progress *progress);

// Asks the user's judge about a world of this run.
bool progress_ask_judge(const Progress *progress, const World *world, Ruling *ruling, Error *error);

// The judge's word on the start, which is then judged again, or on a round that has just ended.
void progress_take_ruling(Progress *progress, const World *world, const Ruling *ruling);

// The invariants' and the judge's.
Measures progress_measures(const Progress *progress);

// Call after each round, also after a conclusion if rounds go on.
void progress_update(Progress *progress, const World *world);

Evidence progress_evidence(const Progress *progress, const World *world);

// Takes back the outcome `formed` of the last round.
void progress_unconfirm(Progress *progress, const World *world);

// A live command reopens the run, and max_rounds counts again from the next round.
void progress_reopen(Progress *progress, const World *world);

void progress_interrupt(Progress *progress, const char *reason);

// Ends the run, because these robots were lost and none may be.
void progress_fail_on_loss(Progress *progress, const RobotList *lost);
