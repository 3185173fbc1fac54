// The keys that say what frames agree on and who is Byzantine, and what they and `bound` rule out.
#pragma once

#include "scheduler/input/document.h"
#include "scheduler/scenario/scenario.h"

// Before the model's numbers, which depend on it.
bool agreement_decode(const Node *node, Model *model, Error *error);

// Once the model is known.
bool bound_check(const Node *root, const Setup *setup, Error *error);

// Once it is known who has crashed.
bool byzantine_decode(const Node *root, Scenario *scenario, Error *error);
