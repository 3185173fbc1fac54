// Has a real run play a course, so that no failure is reported on the search's word alone.
#pragma once

#include "scheduler/search/example.h"

enum { MOST_TOLD_ROUNDS = 24 };

typedef struct {
    bool present;
    Scenario scenario;
    size_t lead_in, loop; // in rounds; `loop` may be 0
    bool holds_off;
    Notes story;
    char ending[800]; // the run's own reason; "" if it could not be played
} Witness;

// Looks for frames in which the run follows the course and does not meet the goal. False only if
// the robots cannot be asked.
bool witness_failure(const Terms *terms, const Graph *graph, const Course *course, size_t seeds,
                     Witness *witness, Error *error);

// As much of a course with no loop as a run plays without meeting the goal. All of it, if the
// robots cannot be asked.
Witness witness_unfinished(const Terms *terms, const Graph *graph, const Course *course);

void witness_free(Witness *self);
