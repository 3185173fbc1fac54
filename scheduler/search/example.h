// A course as a scenario that `scheduler run` plays.
#pragma once

#include "scheduler/search/course.h"
#include "scheduler/search/terms.h"

// How one course is written down.
typedef struct {
    size_t rounds;
    size_t seed;
    FrameMode frames;
    bool holds_off; // a run is judged only once its script is over, so a last step is added
} Staging;

// The most rounds of the course that a scenario has room for.
size_t example_most_rounds(const Terms *terms);

Scenario example_of(const Terms *terms, const Graph *graph, const Course *course, Staging staging);
