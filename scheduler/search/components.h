// Strongly connected components: the sets of states that a schedule can stay in for ever.
#pragma once

#include "scheduler/search/graph.h"

// The part of a graph to look at.
typedef struct {
    bool (*keeps)(const void *context, uint32_t from, uint32_t edge); // NULL for every edge
    const void *context;
    bool joins_twins;
} Subgraph;

// A component's edges lead to itself and to earlier ones.
typedef struct {
    const Graph *graph;
    Subgraph subgraph;
    uint32_t *of;    // each state's component: where it begins in `order`
    uint32_t *order; // the states, component by component
} Components;

Components components_find(const Graph *graph, Subgraph subgraph);
void components_free(Components *self);

// Where the next component begins.
uint32_t components_end(const Components *self, uint32_t component);

// Whether the edge is of the subgraph, and stays within one component.
static inline bool components_hold(const Components *self, uint32_t from, uint32_t edge) {
    return self->of[from] == self->of[self->graph->edges[edge].to] &&
           (!self->subgraph.keeps || self->subgraph.keeps(self->subgraph.context, from, edge));
}

// Whether a schedule can stay in the component while every live robot steps again and again.
bool component_is_fair(const Components *self, uint32_t component);
