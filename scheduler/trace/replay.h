// Plays each round of a trace again from its recorded start, and compares.
#pragma once

#include "common/caller.h"
#include "scheduler/trace/playback.h"

typedef struct {
    json_t *difference; // the first: its `field`, `robot`, `recorded` and `replayed`; or NULL
    bool followed;      // some robot's moves could not be computed, and were taken from the record
} Replay;

// With no `swarm`, built-in algorithms run in this process. Unless a `judge` is present, the
// recorded rulings stand. Free the difference even after a failure.
bool replay_trace(Playback *playback, Swarm *swarm, const UsersJudge *judge, bool exact,
                  const Caller *caller, Replay *replay, Error *error);
