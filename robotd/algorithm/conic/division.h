// Finds the uniform points that a row of robots stands on, from arc lengths alone.
#pragma once

#include "common/geometry/conic.h"

// The robots on the pattern, as arc lengths along it.
typedef struct {
    double *offsets;
    size_t *robots;
    size_t count;
    size_t spare;          // how many of them may be off the uniform points
    double paper_spans[2]; // the perimeter and the latus rectum's arc, where the curve has them
    size_t swarm;          // n
    bool terminal;
} Row;

// An arc cut into equal steps, whose ends may be the uniform points.
typedef struct {
    double first, spacing;
    size_t steps;
    size_t strays[MAX_FAULTS];
    size_t stray_count;
    size_t halfway;    // strays that are half a step out of phase
    size_t end_points; // those of them that are beyond the ends
    bool natural;      // it divides one of the paper's spans into n or more
    bool full;         // a terminal configuration with no strays, and hardly a gap
} Division;

// It has no steps if none fits.
Division best_division(const Row *row);
