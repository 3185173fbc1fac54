// How the starts of a search have fared. Starts that are alike all count.
#pragma once

#include "common/error.h"
#include "scheduler/judge/cause.h"

#include <jansson.h>
#include <stdint.h>
#include <stdio.h>

// Starts as zeros.
typedef struct {
    uint64_t by_cause[CAUSE_COUNT]; // CAUSE_NONE for those that hold
    uint64_t skipped;               // as unsolvable
    uint64_t searched;              // of those that count: the ones that stood for the others
} Census;

// Those that were not skipped.
uint64_t census_starts(const Census *self);

void census_add(Census *self, const Census *more);

// Where every start was skipped, there is no verdict to give.
bool census_check(const Census *self, Error *error);

// A summary's `starts`, `starts_searched`, `starts_skipped`, `failing` and `undecided`.
void census_to_json(const Census *self, json_t *summary);
bool census_from_json(Census *self, const json_t *summary);

// One line.
void census_print(const Census *self, FILE *file);
