// A counter-example: an execution that a real run has played. No failure is reported without one.
#pragma once

#include "scheduler/search/execution_scenario.h"

enum { MOST_TOLD_ROUNDS = 24 };

typedef struct {
    bool present;
    Scenario scenario;
    size_t lead_in, loop; // in rounds; `loop` may be 0
    bool delays_verdict;
    Notes story;
    char ending[800]; // the run's own reason; "" if it could not be played
} CounterExample;

// Looks for frames in which the run follows the execution and does not meet the goal. False only if
// the robots cannot be asked.
bool counter_example_confirm(const SearchSpace *space, const Graph *graph,
                             const Execution *execution, size_t seeds, CounterExample *example,
                             Error *error);

// As much of an execution with no loop as a run plays without meeting the goal. All of it, if the
// robots cannot be asked.
CounterExample counter_example_unfinished(const SearchSpace *space, const Graph *graph,
                                          const Execution *execution);

void counter_example_free(CounterExample *self);
