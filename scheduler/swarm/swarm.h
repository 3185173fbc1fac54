// Who computes the moves: this process, or robots over sockets.
#pragma once

#include "common/error.h"
#include "robotd/algorithm/algorithm.h"
#include "scheduler/world/round.h"

typedef struct Swarm Swarm;

struct Swarm {
    // Returns once every robot can hear its look.
    bool (*gather)(Swarm *self, const World *world, Error *error);
    // Hands out this round's looks, and gives each move to world_answer().
    bool (*collect)(Swarm *self, World *world, Error *error);
    // Keeps the robots company between rounds, for a moment.
    bool (*idle)(Swarm *self, Error *error);
    void (*destroy)(Swarm *self);
    // What a robot says that it runs; NULL until it has. NULL where all run the scenario's
    // algorithm.
    const char *(*algorithm_of)(const Swarm *self, size_t robot);
    // Such as "robots 1 and 6 on west", for the caller to free. NULL where robots have no hosts.
    char *(*names_of)(const Swarm *self, const RobotList *robots);
    // After the last round: fails if an answer has turned out to be unsound.
    bool (*finish)(Swarm *self, Error *error);
    // Hands out a round's looks ahead of its collect(). Up to `most_offered` rounds, of different
    // worlds, may be out at once, and are collected in order. May be NULL.
    bool (*offer)(Swarm *self, const World *world, Error *error);
    size_t most_offered;
};

static inline void swarm_destroy(Swarm **self) {
    if (*self) {
        (*self)->destroy(*self);
        *self = NULL;
    }
}
