// The one judge, which a run and a search both call.
#pragma once

#include "scheduler/judge/problem.h"

// What to judge. The first that ends the judgement is the last.
enum {
    JUDGE_INVARIANTS = 1, // of the round that has just ended
    JUDGE_SIZE = 2,       // the swarm is too large, or its moves too small, for doubles
    JUDGE_GOAL = 4,       // robots have collided; the goal is met, or can no longer be
    JUDGE_PLACES = 8      // the same, leaving it to the caller to see whether the robots rest
};

void judge(const Evidence *evidence, unsigned what, Judgement *judgement);

// Whether a round in which that happens is one of unrest.
static inline bool rest_is_broken(Rest rest, bool moves, bool recolours) {
    return (rest != REST_NOT_NEEDED && moves) || (rest == REST_OF_ALL && recolours);
}

// Whether every live robot has looked since the last unrest, and chosen none.
bool world_is_at_rest(const World *world, Rest rest);

// A live robot that only rounding would have had meet another, in its last look; n if none.
size_t world_kept_apart(const World *world);
