// Judges one state, by the scenario's own goal.
#pragma once

#include "scheduler/search/search_space.h"

// The state's marks, as in graph.h. `world` holds the state.
uint16_t judge_state(const SearchSpace *space, const State *state, const World *world,
                     Scratch scratch);

// Destinations this near are one place.
double meeting_reach(const World *world);
