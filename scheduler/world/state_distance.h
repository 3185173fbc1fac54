// Whether two states are one, but for the symmetries of their form.
#pragma once

#include "scheduler/world/state.h"

// Of the swarm's size: a robot this near to a place differs from it by rounding alone.
#define SAME_STATE 2.3e-11
// In radii. States this near are twins, which may be steps on the way to a limit.
#define NEAR_STATE 3.7e-7
// The fingerprints of states that are x radii apart differ by less than this times x.
#define FINGERPRINT_SLACK 8

// In radii: states this near differ by rounding alone.
double same_state_limit(const State *a, const State *b);

// How far the best fit leaves a point of `a` from its place in `b`, in radii; INFINITY if that is
// more than `limit`. Unless it is, robot i of `a` is robot `slots[i]` of `b`.
double state_distance(const StateForm *form, const State *a, const State *b, double limit,
                      uint8_t *slots);

// Whether a world of any size is back where it was, with no symmetry, and at the same turn.
bool world_is_back(const World *self, const World *earlier, double extent);
