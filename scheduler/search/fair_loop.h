// Finds a short way into a fair loop that misses the goal, and once round it.
#pragma once

#include "scheduler/judge/judge.h"
#include "scheduler/search/components.h"
#include "scheduler/search/execution.h"

// Whether a schedule that takes the edge again and again never meets the goal and keeps it.
static inline bool edge_misses_goal(const Graph *graph, Rest rest, uint32_t from, uint32_t edge) {
    return !(graph->vertices[from].marks & IS_MET) ||
           rest_is_broken(rest, graph->edges[edge].moves, graph->edges[edge].recolours);
}

// The entry's component is fair, and has such an edge. False if the loop is too long to find.
bool fair_loop_through(const Components *components, Rest rest, uint32_t entry,
                       Execution *execution);
