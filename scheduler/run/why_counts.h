// How often each `why` was given. Of too many texts, those that sort first are kept, so the counts
// come out the same in any order or split.
#pragma once

#include "common/why.h"

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { MOST_WHYS = 64 };

// Starts as zeros.
typedef struct {
    struct {
        Why why;
        uint64_t times;
    } items[MOST_WHYS]; // sorted
    size_t count;
    uint64_t others; // the times that any other text was given
} WhyCounts;

// "" is not counted.
void why_counts_add(WhyCounts *self, const Why *why, uint64_t times);
void why_counts_merge(WhyCounts *self, const WhyCounts *more);

// A summary's `why` and `why_others`, which it lacks where there are none.
void why_counts_to_json(const WhyCounts *self, json_t *summary);
bool why_counts_from_json(WhyCounts *self, const json_t *summary);

// A heading and a line for each; nothing if there are none.
void why_counts_print(const WhyCounts *self, FILE *file);
