// An execution: a path through the graph as a run would play it, with each robot under its own
// number.
#pragma once

#include "scheduler/search/graph.h"

typedef struct {
    uint32_t start;
    size_t robots;
    size_t rounds;
    size_t lead_in;     // the rounds after these repeat for ever
    uint32_t *vertices; // the state that each round leaves
    uint8_t *acts;      // round by round
    bool loop_moves, loop_recolours;
    double loop_growth; // a log
} Execution;

// The shortest way there. It has no loop.
Execution execution_to(const Graph *graph, uint32_t vertex);
void execution_free(Execution *self);

// Adds edges that lead from the execution's end back to it, as often as it takes for the robots to
// have their own parts again. False if that would be too many rounds.
bool execution_add_loop(Execution *self, const Graph *graph, const uint32_t *edges, size_t count);

// Which of its rounds, from 0, a run plays as round `round`.
static inline size_t execution_index(const Execution *self, size_t round) {
    return round <= self->rounds
               ? round - 1
               : self->lead_in + (round - 1 - self->lead_in) % (self->rounds - self->lead_in);
}

static inline const uint8_t *execution_acts(const Execution *self, size_t round) {
    return self->acts + execution_index(self, round) * self->robots;
}
