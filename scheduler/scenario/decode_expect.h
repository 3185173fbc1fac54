// A scenario's `expect`.
#pragma once

#include "scheduler/input/document.h"
#include "scheduler/scenario/scenario.h"

// `node` may be NULL. Refuses what no run could meet.
bool expectation_decode(const Node *node, Expectation *expect, Error *error);
