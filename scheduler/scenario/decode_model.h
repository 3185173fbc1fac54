// The keys of docs/models.md that say what robots can do, and when.
#pragma once

#include "scheduler/input/document.h"
#include "scheduler/scenario/scenario.h"

// Needs the number of robots.
bool model_decode(const Node *root, bool allows_idle_keys, Scenario *scenario, Error *error);
