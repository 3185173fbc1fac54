// What must hold at the start and in every round, whatever the goal.
#pragma once

#include "common/named_fields.h"
#include "scheduler/judge/evidence.h"

typedef struct NAMED_FIELDS {
    const char *name;
    const char *summary;
    // By the round that has just ended, or by the start in round 0. If so, it ends the judgement as
    // CAUSE_BROKEN, with a reason that names the robots. The judge adds the round.
    bool (*is_broken)(const Evidence *evidence, Judgement *judgement);

    // All that follows may be left out.
    const KeyRow *keys;                           // its own; ends with a row that has no name
    unsigned symmetries;                          // as a goal's
    const char *(*objection)(const Setup *setup); // why it makes no sense, or NULL
    bool allows_one_by_one; // a round that breaks it still does if its robots step in turn
    void (*draw)(const Evidence *evidence, Sketch *sketch);
} Invariant;

#define INVARIANT(name) extern const Invariant name;
#include "scheduler/judge/invariants.def"
#undef INVARIANT

// Ends with NULL.
extern const Invariant *const INVARIANTS[];
