// Checks recorded moves against an algorithm, before it goes on with them or explains them.
#pragma once

#include "scheduler/trace/playback.h"

// Whether the round's record has an answer that the robot gave, and not one that the script did.
bool playback_has_own_answer(const Playback *self, size_t robot);

// Whether that is this answer, in the world's coordinates, but for rounding.
bool playback_matches(const Playback *self, size_t robot, Decision answer);

// Whether the robot is said to run a built-in algorithm, and that makes the recorded move.
bool playback_confirms(const Playback *self, size_t robot);

// Whether that holds for the first `most` robots whose own answers are on record.
bool playback_confirms_all(const Playback *self, size_t most);
