// The one table of a scenario's keys, and their values in a scenario.
#pragma once

#include "scheduler/scenario/scenario.h"

#include <stdio.h>

enum { MOST_KEYS = 96 };

// The scenario's own, every goal's and invariant's, and the model's, in a trace's order. Of those
// that share a name, the first has it. Ends with a row that has no name.
const KeyRow *key_table(void);

// NULL if there is none. `rows` may be NULL.
const KeyRow *key_named(const KeyRow *rows, const char *name);

static inline bool key_is_swept(const KeyRow *key) {
    return key->kind != KEY_POINTS && (key->kind != KEY_OWN || key->sweep_order);
}

// The row that holds for this scenario, or NULL if the key is only another goal's or invariant's.
const KeyRow *key_in_force(const Scenario *scenario, const KeyRow *key);

// These take a row that is in force, and not of KEY_OWN.
double key_number(const Scenario *scenario, const KeyRow *key);
void key_set_number(Scenario *scenario, const KeyRow *key, double number);

// Such as "ssync, visibility 4, opaque". A search's report tells of stops and turns elsewhere.
typedef enum { MODEL_FOR_PICTURE, MODEL_FOR_SEARCH } ModelStyle;
void model_print(const Scenario *scenario, ModelStyle style, FILE *file);
