// A counter-example: an execution that a real run has played. No failure is reported without one.
#pragma once

#include "scheduler/search/execution_scenario.h"

enum { MOST_TOLD_ROUNDS = 24 };

typedef struct {
    bool present;
    Scenario scenario;
    size_t lead_in, loop; // in rounds; `loop` may be 0
    // Its run was still on the loop when it was left, but never came back to a state. So it fails
    // for ever only if the algorithm is blind to how the loop turns or changes in size.
    bool drifts;
    Notes story;
    char ending[800]; // the run's own reason; "" if it could not be played
} CounterExample;

// The runs that one attempt plays.
typedef struct Replays Replays;

Replays *replays_new(const SearchSpace *space, const Graph *graph);
void replays_destroy(Replays **self);

// Looks for frames in which a run follows the execution, and never meets the goal. The example is
// present unless there are none. False only if the robots cannot be asked.
bool counter_example_confirm(Replays *self, const Execution *folded, size_t seeds,
                             CounterExample *example, Error *error);

// As much of an execution with no loop as a run plays without meeting the goal. All of it, if the
// robots cannot be asked.
CounterExample counter_example_unfinished(Replays *self, const Execution *folded);

void counter_example_free(CounterExample *self);
