// A goal and its invariants, taken together.
#pragma once

#include "scheduler/judge/goal.h"
#include "scheduler/judge/invariant.h"

// Those that every invariant has, with its keys as they are set, and the user's judge too.
unsigned invariants_symmetries(const Problem *problem);
bool invariants_allow_one_by_one(const Problem *problem);

// The row of that name which the goal or an invariant declares, or NULL.
const KeyRow *problem_key(const Problem *problem, const char *name);

// As the goal's `miss`, or NAN.
double problem_miss(const Evidence *evidence);

// Whether the robots are on a point or a curve that would meet the goal, if they stayed.
bool problem_outline(const Evidence *evidence, Outline *outline);

// Free its targets.
Sketch problem_sketch(const Evidence *evidence);
