// Why one robot did what a trace says that it did.
#pragma once

#include "scheduler/report/reasoning.h"
#include "scheduler/trace/playback.h"

typedef struct {
    bool reasoned; // it ran the paper's algorithm, which gives the recorded move from the same look
    Reasoning reasoning; // if so
    Why why;    // as recorded, or as a built-in algorithm that is not `reasoned` gives it now
    char *text; // the caller frees it
} Explanation;

// The round must have begun, and not ended.
Explanation explanation_of(const Playback *playback, size_t robot);
