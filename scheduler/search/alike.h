// Tells which starts are alike, so that only the first of them is searched.
#pragma once

#include "scheduler/search/cases.h"
#include "scheduler/search/graph.h"
#include "scheduler/search/search_space.h"

// Starts as zeros. It forgets all when the family changes, or it has used its share of memory.
typedef struct {
    Graph graph;         // the first state of each
    uint64_t **counters; // for each: where the starts that are like it are counted
    uint64_t family;
} Alike;

// The search is of this case. Gives the counter of an earlier one that is like it. If there is none
// it gives NULL, and such cases are from now on counted in this one's weight.
uint64_t *alike_find(Alike *self, const Search *search, Case *next);

// Adds the case's weight to another counter, which takes its place.
void alike_hand_over(Alike *self, Case *done, uint64_t *counter);

void alike_free(Alike *self);

// Whether a state of the start means the same in the search of another of its family.
bool start_can_share(const Search *search, const StateForm *form, const World *start);

// The length that the goal takes from the start, or 0. Only starts with the same share anything.
double start_yardstick(const Scenario *scenario);
