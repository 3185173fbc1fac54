// Checks recorded moves against a built-in algorithm, before its reasoning is shown as a robot's.
#pragma once

#include "scheduler/trace/playback.h"

// Whether the robot is said to run a built-in algorithm, and that makes the recorded move.
bool playback_confirms(const Playback *self, size_t robot);

// Whether that holds for the first `most` robots whose own answers are on record.
bool playback_confirms_all(const Playback *self, size_t most);
