// Robots in this process. Each still computes alone, from its own look.
#include "common/memory.h"
#include "scheduler/net/hub.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/swarm/swarm.h"

// How many points are looked at between two glances at the outside world.
enum { POINTS_BETWEEN_CHECKS = 1 << 20 };

typedef struct {
    Swarm swarm;
    Hub *hub;
    Point *points;
    Scratch scratch;
    size_t unchecked;
} LocalSwarm;

static bool attend(LocalSwarm *self, double seconds, Error *error) {
    if (self->hub) {
        hub_wait(self->hub, seconds);
    }
    self->unchecked = 0;
    return interrupt_check(error);
}

static bool gather(Swarm *swarm, const World *world, Error *error) {
    (void)world;
    return attend((LocalSwarm *)swarm, 0, error);
}

static bool collect(Swarm *swarm, World *world, Error *error) {
    LocalSwarm *self = (LocalSwarm *)swarm;
    View view = {world->scenario->faults, self->points, world->count};
    MoveFunction *move = world->scenario->algorithm->move;
    for (size_t robot = 0; robot < world->count; robot++) {
        if (world_wants_look(world, robot)) {
            world_look(world, robot, self->points);
            world_answer(world, robot, move(&view, self->scratch));
        }
        self->unchecked += world->count;
        if (self->unchecked > POINTS_BETWEEN_CHECKS && !attend(self, 0, error)) {
            return false;
        }
    }
    return !self->hub || attend(self, 0, error);
}

static bool idle(Swarm *swarm, Error *error) { return attend((LocalSwarm *)swarm, 0.05, error); }

static void destroy(Swarm *swarm) {
    LocalSwarm *self = (LocalSwarm *)swarm;
    free(self->points);
    free(self->scratch.next);
    free(self);
}

Swarm *local_swarm_new(size_t robots, Hub *hub) {
    LocalSwarm *self = allocate(1, sizeof *self);
    *self = (LocalSwarm){{gather, collect, idle, destroy},
                         hub,
                         allocate(robots, sizeof(Point)),
                         .scratch = scratch_new(robots)};
    return &self->swarm;
}
