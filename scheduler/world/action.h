// The kinds of fault that a script or a live command can inject.
#pragma once

#include "scheduler/world/world.h"

typedef enum { LASTS_A_ROUND, LASTS_FOR_GOOD } ActionSpan;

// What must be real for the action to take effect.
typedef enum { NEEDS_NOTHING, NEEDS_SOCKETS, NEEDS_OWN_PROCESSES } ActionNeed;

typedef struct {
    const char *key; // NULL if the action has no amount
    double usual, most;
} Amount;

typedef void ActionFunction(World *world, const Step *step, size_t robot);

typedef struct Action {
    const char *name;
    ActionFunction *apply;
    bool (*suits)(
        const Robot *robot); // whether it would change anything; `random` draws among these
    ActionSpan span;
    ActionFunction *undo; // lasting actions: what ends a range
    const char *undo_name;
    ActionNeed need;
    Amount amount;
    bool takes_message, takes_points;
} Action;

// Ends with an entry that has no name.
extern const Action ACTIONS[];
