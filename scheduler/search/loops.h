// What the loops of a graph say about the goal.
#pragma once

#include "scheduler/search/execution.h"
#include "scheduler/search/search_space.h"

enum { MOST_FAILURES = 24 };

typedef struct {
    bool any;                            // some fair schedule may miss the goal for ever
    Execution executions[MOST_FAILURES]; // some that do, shortest first
    size_t count;
} Failures;

// The graph need not be closed: any loop in a part of it is one of the whole.
Failures loops_find_failures(const SearchSpace *space, const Graph *graph);

// Frees the execution, or the longest, if there is no room.
void failures_add(Failures *self, Execution execution);
void failures_free(Failures *self);

// Whether moves lead from a state to one that is nearly it. States that crowd towards a limit end
// up within rounding of each other, so that the graph closes although they never do.
bool loops_approach_limit(const Graph *graph);

// Adds to the states that are doubtful those on a loop that may fail or that approaches a limit,
// and then all that lead to one.
void loops_spread_doubts(const SearchSpace *space, const Graph *graph, bool *doubtful);

// The most rounds with a move on any path of a closed graph; FOREVER if there is no bound.
size_t loops_worst_rounds(const Graph *graph);
