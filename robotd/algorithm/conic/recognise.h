// Finding the patterns that a configuration already has (Definitions 1 and 2).
#pragma once

#include "robotd/algorithm/conic/configuration.h"

// A pattern that holds all but at most f robots, and more than it takes to fix it.
typedef struct {
    Conic conic;
    size_t off[MAX_FAULTS]; // the robots that are not on it
    size_t off_count;
} Candidate;

// Small symmetric swarms have several: any three of five mirror pairs share a conic.
enum { MAX_CANDIDATES = 32 };

// Whether every robot is on one pattern. If so, `pattern` is that.
bool is_terminal(const Configuration *configuration, Conic *pattern);

// Returns how many it wrote. A candidate with nobody off it is returned alone.
size_t find_candidates(const Configuration *configuration, Candidate found[MAX_CANDIDATES],
                       Scratch scratch);
