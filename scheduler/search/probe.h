// Where the states do not close, a failure may lie deeper than breadth first can go. A probe is one
// long random schedule, in which some robots are far slower than others. It can only find failures.
#pragma once

#include "scheduler/search/walk.h"

typedef struct {
    size_t count, rounds, deepest;
} Probed;

// Sends one more, from one of the graph's starts. If it fails, it is made as short as can be found,
// and the walk then holds it. Free `failures` in either case.
bool probe_send(Walk *walk, const SearchSpace *space, const Graph *graph, bool wants_loops,
                Probed *probed, Failures *failures, Error *error);
