// The model's keys, and all others whose rows say how they are read.
#pragma once

#include "scheduler/scenario/decode.h"

// Needs the goal and the number of robots.
bool model_decode(const Node *root, const KeyRow *keys, DecodeOptions options, Scenario *scenario,
                  Error *error);
