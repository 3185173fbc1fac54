// What turns a look into a decision: a built-in algorithm, or the user's program.
#pragma once

#include "robotd/options.h"
#include "robotd/program/program.h"

typedef struct {
    const Options *options;
    const Algorithm *algorithm;
    Scratch scratch;
    Program *program; // while it runs
    double timeout;   // for the program
    // The last look and what came of it, so that a copy of the look does not reach the program.
    uint64_t token;
    Decision decision;
    bool decided;
    Error failure;
} Decider;

Decider decider_new(const Options *options);
void decider_free(Decider *self);

// Takes in a roll call: the algorithm that it names, or "", and the seconds for a move, or 0.
// A name only ever picks a built-in algorithm, so a scheduler cannot start a command here.
bool decider_prepare(Decider *self, const char *named, double timeout, Error *error);

// Returns NULL, or why there is no decision.
const Error *decider_decide(Decider *self, uint64_t token, const View *view, Decision *decision);

// Ends the program. Returns NULL, or what it turns out to have done wrong.
const Error *decider_end_run(Decider *self);
