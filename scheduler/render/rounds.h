// A choice of rounds, as `--rounds 1,5-8,200` gives it.
#pragma once

#include "common/error.h"

typedef struct {
    size_t first, last; // `last` is SIZE_MAX in an open range, such as 5-
} RoundRange;

// With no ranges nothing was chosen, and every round is included.
typedef struct {
    RoundRange *ranges;
    size_t count;
} Rounds;

// `text` may be NULL. Free the rounds even after a failure.
bool rounds_parse(const char *text, Rounds *rounds, Error *error);
void rounds_free(Rounds *rounds);

bool rounds_include(const Rounds *rounds, size_t round);

// A trace must come this far: the latest round that begins a range, or 1.
size_t rounds_needed(const Rounds *rounds);
