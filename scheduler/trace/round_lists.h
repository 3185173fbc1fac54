// Reads what a round's record says of each robot: losses, places, destinations and lights.
#pragma once

#include "scheduler/trace/playback.h"

// From the playback's record, once its round has begun.
bool round_lists_read(Playback *self, Error *error);
