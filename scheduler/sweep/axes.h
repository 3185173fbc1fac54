// What a sweep varies: keys, with the values of each, and who plays.
#pragma once

#include "scheduler/sweep/plan.h"

typedef struct {
    Node *node;          // NULL leaves the key as it is
    const char *program; // in place of the sweep's own, or NULL
    const char *label;
} Value;

typedef struct {
    const char *name;   // of its column
    const char *path;   // a key, or a place within one, such as script.0.sigma
    const KeyRow *key;  // where the path begins
    const char *origin; // for messages
    Value *values;      // none means the scenario's own
    size_t count;
} Axis;

enum { MOST_CELLS = 10000 };

typedef struct {
    Axis *items; // the one that varies fastest is first
    size_t count;
} Axes;

// Their texts are the document's. Free them even after a failure.
bool axes_read(const ScenarioSource *source, const PlanOptions *options, Document *document,
               Axes *axes, Error *error);
void axes_free(Axes *axes);
