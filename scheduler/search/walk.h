// One schedule, played from one start into a graph of its own: a line, which may close into a loop.
#pragma once

#include "scheduler/search/expand.h"
#include "scheduler/search/loops.h"

// What the adversary would like of one robot in one round. It gets the nearest that is possible.
typedef struct {
    uint8_t act; // ACT_WAIT, ACT_CRASH, ACT_GO or ACT_HALT
    uint8_t answer;
} Wish;

typedef struct Walk Walk;

// Its starts are states of that graph. Both must outlive it.
Walk *walk_new(const SearchSpace *space, const Graph *explored);
void walk_destroy(Walk **self);

const Graph *walk_graph(const Walk *self);

// Plays `*rounds` rounds of wishes, each with one for every robot, or until it fails or can go no
// further. The rounds that were not played are taken out. Free `failures` in either case.
bool walk_play(Walk *self, uint32_t start, Wish *wishes, size_t *rounds, Failures *failures,
               Error *error);
