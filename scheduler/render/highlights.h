// Which rounds of a long run to show, when nobody has chosen. A trace is read once and its length
// is not known, so more are kept than will be shown.
#pragma once

#include "scheduler/render/scene.h"

typedef enum { WORTH_NONE, WORTH_SOME, WORTH_MUCH } Worth;

// Of the round that has begun. `faults` counts the rounds that were worth much for a fault.
Worth highlight_worth(const World *world, size_t *faults);

// A run ends with rounds in which all look and stay. One of those says it; of several, all are
// freed, since the still of the end says it better. Returns how many scenes are left.
size_t highlights_trim(Scene *scenes, const Worth *worth, size_t count);

// Frees all scenes but those worth much, and as many others as make `most`, spread over the run
// and closer together at its start. Returns how many are left.
size_t highlights_choose(Scene *scenes, const Worth *worth, size_t count, size_t most,
                         size_t last_round);
