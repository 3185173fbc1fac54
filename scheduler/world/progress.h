// Decides, after each round, whether the run is over and why.
#pragma once

#include "scheduler/world/verdict.h"
#include "scheduler/world/world.h"

typedef struct {
    Outcome outcome;
    const char *cause; // one word: stalled, cycles, grows, collision, round_limit or no_pattern
    char reason[640];
    Verdict verdict; // relative to the world's origin
    size_t last_moving_round;
    size_t round_limit;

    double extent;
    size_t growing_rounds;
    Point *checkpoint; // an earlier configuration, for finding cycles as Brent does
    size_t checkpoint_round, checkpoint_age_limit;
    Scratch scratch;
} Progress;

Progress progress_new(const World *world);
void progress_free(Progress *progress);

// Call after each round, also after a conclusion if rounds go on.
void progress_update(Progress *progress, const World *world);

// A live command reopens the run, and max_rounds counts again from the next round.
void progress_reopen(Progress *progress, const World *world);

void progress_interrupt(Progress *progress, const char *reason);

// Whether the run met its `expect`, or formed if it has none. If not, `why` says how it differs.
bool progress_passed(const Progress *progress, const Expectation *expect, char *why, size_t size);
