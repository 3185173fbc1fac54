// A merged state stands for swarms of other sizes, and its looks for those in every frame. Before a
// verdict rests on that, this puts them to the algorithm in as many more ways as it can afford.
#pragma once

#include "scheduler/search/execution.h"
#include "scheduler/search/explore.h"

typedef struct {
    size_t frames;     // in how many ways each look that differs from the others was put
    bool needs_frames; // an answer turned out to depend on the way
    bool needs_size;   // delta or visibility has a say in a state that stands for smaller ones
    bool stands_for_smaller; // some state does
} Recheck;

// For `holds`, of a closed graph. False on an interrupt, or if the program fails.
bool recheck_graph(Exploration *exploration, const SearchSpace *space, Recheck *found,
                   Error *error);

// For `fails`, of a loop that turns or changes in size in each lap.
bool recheck_loop(Exploration *exploration, const SearchSpace *space, const Execution *execution,
                  Recheck *found, Error *error);
