// Under a bound, a state also has a tally for each robot: how often each other has looked since it
// last did. A crashed robot is left out.
#pragma once

#include "scheduler/search/choices.h"

// Whether a tally fits in a word.
bool tallies_fit(size_t robots, size_t bound);

// Sets the options' `waits_for` and `looks`, in a world where every live robot has been woken.
void tallies_read(const StateForm *form, const State *state, const World *world,
                  PossibleActs *options);

// Gives `next` the tallies that follow from those before, and the round that the world has played.
void tallies_advance(const StateForm *form, const State *before, const World *world, State *next);
