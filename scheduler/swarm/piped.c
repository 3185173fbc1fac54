#include "scheduler/swarm/piped.h"

#include "common/memory.h"
#include "scheduler/net/hub.h"

// Looks are sent ahead, so that the program never waits for us, until they hold this many points.
enum { POINTS_IN_FLIGHT = 1 << 14, MOST_OFFERED = 32 };

typedef struct {
    Swarm swarm;
    Hub *hub;
    const char *command;
    double timeout;
    const ProgramHooks *hooks;
    Program *program; // or NULL
    LookSpace space;
    size_t offered; // rounds whose looks are all sent
} PipedSwarm;

static bool gather(Swarm *swarm, const World *world, Error *error) {
    PipedSwarm *self = (PipedSwarm *)swarm;
    (void)world;
    if (!self->program) {
        self->program = program_start(self->command, self->timeout, self->hooks, error);
    }
    return self->program && hub_attend(self->hub, 0, error);
}

// Sends the looks of robots from `*next` on, and leaves `*next` after the last.
static bool send_looks(PipedSwarm *self, const World *world, size_t *next, Error *error) {
    for (size_t points = 0; *next < world->count && points < POINTS_IN_FLIGHT; ++*next) {
        if (world_wants_look(world, *next)) {
            View view = world_look(world, *next, &self->space);
            view.random = world_coin(world, *next);
            points += view.count;
            if (!program_send(self->program, &view, error)) {
                return false;
            }
        }
    }
    return true;
}

static bool receive_answer(PipedSwarm *self, World *world, size_t robot, Error *error) {
    Decision decision;
    if (!program_receive(self->program, &decision, error)) {
        return error->status == STATUS_BROKEN &&
               error_within(error, "round %zu, robot %zu", world->round, robot);
    }
    world_answer(world, robot, decision);
    return true;
}

static bool stop_unless(PipedSwarm *self, bool ok) {
    if (!ok) {
        program_destroy(&self->program);
        self->offered = 0;
    }
    return ok;
}

static bool offer(Swarm *swarm, const World *world, Error *error) {
    PipedSwarm *self = (PipedSwarm *)swarm;
    size_t sent = 0;
    self->offered++;
    return stop_unless(self, gather(swarm, world, error) && send_looks(self, world, &sent, error));
}

static bool collect(Swarm *swarm, World *world, Error *error) {
    PipedSwarm *self = (PipedSwarm *)swarm;
    size_t sent = self->offered ? world->count : 0;
    self->offered -= self->offered > 0;
    bool ok = true;
    for (size_t robot = 0; ok && robot < world->count; robot++) {
        ok = (robot < sent ||
              (gather(swarm, world, error) && send_looks(self, world, &sent, error))) &&
             (!world_wants_look(world, robot) || receive_answer(self, world, robot, error));
    }
    return stop_unless(self, ok);
}

static bool idle(Swarm *swarm, Error *error) {
    return hub_attend(((PipedSwarm *)swarm)->hub, 0.05, error);
}

static bool finish(Swarm *swarm, Error *error) {
    PipedSwarm *self = (PipedSwarm *)swarm;
    bool ok = !self->program || program_finish(self->program, error);
    program_destroy(&self->program);
    return ok;
}

static void destroy(Swarm *swarm) {
    PipedSwarm *self = (PipedSwarm *)swarm;
    program_destroy(&self->program);
    look_space_free(&self->space);
    free(self);
}

Swarm *piped_swarm_new(const char *command, double timeout, const ProgramHooks *hooks,
                       size_t robots, Hub *hub) {
    PipedSwarm *self = allocate(1, sizeof *self);
    size_t rounds = POINTS_IN_FLIGHT / (robots + 1) / (robots + 1);
    *self = (PipedSwarm){{gather, collect, idle, destroy, .finish = finish, .offer = offer,
                          .most_offered = rounds < MOST_OFFERED ? rounds : MOST_OFFERED},
                         hub,
                         command,
                         timeout,
                         hooks,
                         .space = look_space_new(robots)};
    return &self->swarm;
}
