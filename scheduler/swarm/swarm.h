// Who computes the moves: this process, or robots over sockets.
#pragma once

#include "common/error.h"
#include "scheduler/world/world.h"

typedef struct Swarm Swarm;

struct Swarm {
    // Returns once every robot can hear its look.
    bool (*gather)(Swarm *self, const World *world, Error *error);
    // Hands out this round's looks, and gives each move to world_answer().
    bool (*collect)(Swarm *self, World *world, Error *error);
    // Keeps the robots company between rounds, for a moment.
    bool (*idle)(Swarm *self, Error *error);
    void (*destroy)(Swarm *self);
};

static inline void swarm_destroy(Swarm **self) {
    if (*self) {
        (*self)->destroy(*self);
        *self = NULL;
    }
}

// Serves any scenario of up to `robots` robots. It keeps `hub`, which may be NULL, attended.
struct Hub;
Swarm *local_swarm_new(size_t robots, struct Hub *hub);
