// A run between two rounds, as JSON, so that its records can be followed without the earlier ones.
#pragma once

#include "scheduler/trace/playback.h"

json_t *snapshot_of(const Run *run);

// Opens a playback that takes the next round's record. Its world is the run's; its verdicts know
// nothing of earlier rounds. Close it even after a failure.
bool snapshot_open(Playback *playback, const char *name, json_t *snapshot, Error *error);
