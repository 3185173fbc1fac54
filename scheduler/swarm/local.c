#include "scheduler/swarm/local.h"

#include "common/memory.h"
#include "scheduler/net/hub.h"
#include "scheduler/net/interrupt.h"

// How many points are looked at between two glances at the outside world.
enum { POINTS_BETWEEN_CHECKS = 1 << 20 };

typedef struct {
    Swarm swarm;
    Hub *hub;
    const Algorithm *algorithm;
    LookSpace space;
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
    for (size_t robot = 0; robot < world->count; robot++) {
        if (world_wants_look(world, robot)) {
            world_answer(world, robot, local_decide(self->algorithm, world, robot, &self->space));
            self->unchecked += world->count;
        }
        self->unchecked++;
        if (self->unchecked > POINTS_BETWEEN_CHECKS && !attend(self, 0, error)) {
            return false;
        }
    }
    return !self->hub || attend(self, 0, error);
}

static bool idle(Swarm *swarm, Error *error) { return attend((LocalSwarm *)swarm, 0.05, error); }

static void destroy(Swarm *swarm) {
    LocalSwarm *self = (LocalSwarm *)swarm;
    look_space_free(&self->space);
    free(self);
}

Swarm *local_swarm_new(const Algorithm *algorithm, size_t robots, Hub *hub) {
    LocalSwarm *self = allocate(1, sizeof *self);
    *self = (LocalSwarm){
        {gather, collect, idle, destroy}, hub, algorithm, .space = look_space_new(robots)};
    return &self->swarm;
}
