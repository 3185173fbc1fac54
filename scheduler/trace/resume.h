// Readies the run of a trace to go on from its last whole round, with the same robots and losses.
#pragma once

#include "scheduler/trace/playback.h"

// Reads the trace through. Unless `robots_may_return`, those that were lost stay lost.
bool resume_trace(Playback *playback, bool robots_may_return, Error *error);
