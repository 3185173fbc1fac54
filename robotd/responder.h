// Picks this robot's decider from its options and the scheduler's roll call, and answers with it.
#pragma once

#include "common/wire/message.h"
#include "robotd/decider/decider.h"
#include "robotd/options.h"

typedef struct {
    const Options *options;
    const Algorithm *algorithm;
    Decider decider;
    // The last look and what came of it, so that a copy of the look does not reach the program.
    uint64_t token;
    Decision decision;
    bool decided;
    Error failure;
} Responder;

// Free its decider when done.
Responder responder_new(const Options *options);

// The name in a roll call only ever picks a built-in algorithm, so a scheduler cannot start a
// command here.
bool responder_prepare(Responder *self, const Call *roll_call, Error *error);

// Fills in `decision`, or else `failure`.
bool responder_answer(Responder *self, uint64_t token, const View *view);
