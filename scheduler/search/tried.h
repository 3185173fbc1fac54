// Exactly what a search tried, in words: all that its verdict stands on.
#pragma once

#include "scheduler/search/search.h"

#include <stdio.h>

typedef void Teller(FILE *file, const Search *search, const Finding *finding);

typedef struct {
    const char *key;
    Teller *tell;
} Tried;

// Ends with an entry that has no key.
extern const Tried TRIED[];

static inline const char *plural(uint64_t count) { return count == 1 ? "" : "s"; }

// The worst case, if it is finite, and the line that comes before those of TRIED.
void tried_print_heading(size_t worst_rounds, uint64_t states, uint64_t edges, uint64_t depth,
                         FILE *file);
