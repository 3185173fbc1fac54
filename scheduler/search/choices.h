// Every choice that the adversary has in one state: one option for each robot.
#pragma once

#include "scheduler/search/graph.h"

// A robot may wait, crash, or act on one of its answers with or without a stop.
enum { MOST_ANSWERS = 16, MOST_OPTIONS = 2 + 2 * MOST_ANSWERS };

typedef struct {
    uint8_t count;
    uint8_t acts[MOST_OPTIONS]; // ACT_WAIT, if it is one, comes first
    uint8_t answers[MOST_OPTIONS];
    Decision decisions[MOST_ANSWERS]; // in the robot's frame; a Byzantine one's in the world's
    uint8_t variants[MOST_ANSWERS];   // of the look that gave each
    bool looks;                       // in its next step
    uint64_t waits_for;               // under a bound: it may look only if these do too, or crash
} PossibleActs;

typedef struct {
    const PossibleActs *options; // for each robot
    size_t robots;
    size_t most_crashes, most_busy;
    bool begun;
    uint8_t picks[MOST_SEARCHED_ROBOTS];
} Choices;

bool picks_keep_bound(const PossibleActs *options, size_t robots, const uint8_t *picks);

// Goes on to the next picks in which some robot steps, within any bound. False when there are no
// more.
bool choices_next(Choices *self);
