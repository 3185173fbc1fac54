// Grows the graph, breadth first. The work is cut up in one way for any number of threads, and its
// results are taken in order, so the graph never depends on them.
#pragma once

#include "scheduler/search/expand.h"

// Set aside for all that does not grow with the graph.
enum { RESERVED_MEGABYTES = 40 };

static inline size_t bytes_in_use(const Graph *graph) {
    return graph_bytes(graph) + ((size_t)RESERVED_MEGABYTES << 20);
}

typedef struct {
    Graph graph;
    uint32_t expanded; // the states before this one have their marks
    uint16_t marks;    // of all of them
    size_t starts;     // that were tried, alike or not
    bool is_full;      // the budget kept a state or a round out
    struct Explorer *explorer;
} Exploration;

// The space must outlive the exploration, which must not be moved.
void exploration_begin(Exploration *self, const SearchSpace *space);
void exploration_free(Exploration *self);

// Before any advance: a state for each choice of lights, which is new even if an earlier start has
// the same. The setup is the space's, but for places, lights and who has crashed.
bool exploration_add_start(Exploration *self, const Setup *setup, Error *error);

// Goes on from the next few states. False on an interrupt, or if the program fails.
bool exploration_advance(Exploration *self, Error *error);

// Puts the looks of states that were expanded to the algorithm again, each in its `again`. Adds to
// `marks` what that shows.
bool exploration_ask_again(Exploration *self, const Expansion *states, size_t count,
                           uint16_t *marks, Error *error);

// As expander_name_looks().
size_t exploration_name_looks(Exploration *self, uint32_t vertex, uint64_t *names);

// Puts some old looks to the program again, and ends it.
bool exploration_finish(Exploration *self, Error *error);

void exploration_count_whys(const Exploration *self, WhyCounts *whys);

bool exploration_lacks_memory(const Exploration *self);

static inline bool exploration_is_closed(const Exploration *self) {
    return self->expanded == self->graph.count && !self->is_full;
}
