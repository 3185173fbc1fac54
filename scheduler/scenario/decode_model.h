// The keys of docs/models.md that say what robots can do, and when.
#pragma once

#include "scheduler/scenario/decode.h"

// Needs the number of robots.
bool model_decode(const Node *root, DecodeOptions options, Scenario *scenario, Error *error);
