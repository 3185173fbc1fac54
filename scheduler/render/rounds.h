// A choice of rounds, as `--rounds 1,5-8,200,end` gives it.
#pragma once

#include "common/error.h"

typedef struct {
    size_t first, last; // `last` is SIZE_MAX in an open range, such as 5-
} RoundRange;

// Where nothing was chosen, every round is included.
typedef struct {
    RoundRange *ranges;
    size_t count;
    bool end; // where the last round left everyone
} Rounds;

// Free the rounds even after a failure.
bool rounds_parse(const char *text, Rounds *rounds, Error *error);
void rounds_free(Rounds *rounds);

static inline bool rounds_chosen(const Rounds *rounds) { return rounds->count > 0 || rounds->end; }

bool rounds_include(const Rounds *rounds, size_t round);

// A trace must come this far: the latest round that begins a range, or 1.
size_t rounds_needed(const Rounds *rounds);
