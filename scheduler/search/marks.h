// What the judge's word on a state means to a search.
#pragma once

#include "scheduler/search/search_space.h"

// Takes the state of a world that has just played a round, or that is a start.
void capture_judged(const SearchSpace *space, const World *world, Scratch scratch, State *state);

// As in graph.h. The evidence is of the state. With IS_FAILURE, it gives the cause.
uint16_t marks_of(const SearchSpace *space, const State *state, const Evidence *evidence,
                  Cause *cause);

// Destinations this near are one place.
double meeting_reach(const World *world);
