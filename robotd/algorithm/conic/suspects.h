// Who may have crashed: the robots off a pattern, and those on it but off its uniform points
// (Definition 5, Lemmas 5 and 6, Corollary 2).
#pragma once

#include "robotd/algorithm/conic/recognise.h"

typedef struct {
    size_t robots[MAX_FAULTS]; // those off the pattern come first
    size_t count;
    size_t off_count;
    bool quasi_uniform; // all the others are on uniform points
    size_t steps;       // how many uniform distances those span
} Suspects;

// The robots off the candidate's pattern, and nobody else.
Suspects suspects_off(const Candidate *candidate);

// Those, and the robots that are off the pattern's uniform points if it has any.
Suspects suspects_of(const Configuration *configuration, const Candidate *candidate,
                     Scratch scratch);
