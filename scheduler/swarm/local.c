#include "scheduler/swarm/local.h"

#include "common/memory.h"
#include "scheduler/net/hub.h"
#include "scheduler/swarm/thread_pool.h"

#include <stdatomic.h>

enum {
    // Threads take robots in batches of about this many points seen, a millisecond's work or less.
    BATCH_POINTS = 1 << 15,
    BATCHES_BETWEEN_CHECKS = 32,
    CACHE_LINE = 64,
    POINTS_IN_LIMITED_SIGHT = 256 // what such a look costs, roughly
};

typedef struct {
    Swarm swarm;
    Hub *hub;
    const Algorithm *algorithm;
    LookSpace *spaces; // one for each thread, made when it is first needed
    size_t threads, robots;
    ThreadPool *pool; // likewise
    bool unobserved;
} LocalSwarm;

typedef struct {
    LocalSwarm *swarm;
    World *world;
    size_t batches; // that the calling thread has done
    atomic_bool interrupted;
    Error *error;
} SharedRound;

static bool gather(Swarm *swarm, const World *world, Error *error) {
    (void)world;
    return hub_attend(((LocalSwarm *)swarm)->hub, 0, error);
}

// Robots that are taken by place come from all over memory.
static void prefetch(const RobotState *robot) {
    for (size_t at = 0; at < sizeof *robot; at += CACHE_LINE) {
        __builtin_prefetch((const char *)robot + at, 1);
    }
}

static void answer(const LocalSwarm *self, const LookSpace *space, World *world, size_t first,
                   size_t end) {
    // Elsewhere its move could outlast a recovery, or be the place where others meet.
    bool skips_crashed = self->unobserved && world->setup->meeting == MEET_NEVER &&
                         model_is_papers(&world->setup->model);
    for (size_t rank = first; rank < end; rank++) {
        size_t robot = world_robot_by_place(world, rank);
        if (world->neighbours.robots && rank + 1 < end) {
            prefetch(&world->robots[world_robot_by_place(world, rank + 1)]);
        }
        if (world_wants_look(world, robot)) {
            world_answer(world, robot,
                         skips_crashed && robot_is_down(&world->robots[robot])
                             ? go_to((Point){0, 0})
                             : local_decide(self->algorithm, world, robot, space));
        }
    }
}

static void answer_batch(void *context, size_t worker, size_t first, size_t end) {
    SharedRound *round = context;
    LookSpace *space = &round->swarm->spaces[worker];
    if (round->interrupted) {
        return;
    }
    if (!space->points) {
        *space = look_space_new(round->swarm->robots);
    }
    answer(round->swarm, space, round->world, first, end);
    if (worker == 0 && ++round->batches % BATCHES_BETWEEN_CHECKS == 0) {
        round->interrupted = !hub_attend(round->swarm->hub, 0, round->error);
    }
}

static size_t count_lookers(const World *world, size_t most) {
    size_t lookers = 0;
    for (size_t i = 0; i < world->count && lookers < most; i++) {
        lookers += world_wants_look(world, i);
    }
    return lookers;
}

static bool collect(Swarm *swarm, World *world, Error *error) {
    LocalSwarm *self = (LocalSwarm *)swarm;
    size_t points = world->setup->model.visibility > 0 ? POINTS_IN_LIMITED_SIGHT : world->count;
    size_t batch = 1 + BATCH_POINTS / (points + 1);
    if (world->count < 2 * batch || count_lookers(world, 2 * batch) < 2 * batch) {
        answer(self, self->spaces, world, 0, world->count);
        return hub_attend(self->hub, 0, error);
    }
    self->pool = self->pool ? self->pool : thread_pool_new(self->threads);
    SharedRound round = {self, world, .error = error};
    thread_pool_run(self->pool, answer_batch, &round, world->count, batch);
    return !round.interrupted && hub_attend(self->hub, 0, error);
}

static bool idle(Swarm *swarm, Error *error) {
    return hub_attend(((LocalSwarm *)swarm)->hub, 0.05, error);
}

static void destroy(Swarm *swarm) {
    LocalSwarm *self = (LocalSwarm *)swarm;
    thread_pool_destroy(&self->pool);
    for (size_t i = 0; i < self->threads; i++) {
        look_space_free(&self->spaces[i]);
    }
    free(self->spaces);
    free(self);
}

Swarm *local_swarm_new(const Algorithm *algorithm, size_t robots, size_t threads, Hub *hub) {
    LocalSwarm *self = allocate(1, sizeof *self);
    *self = (LocalSwarm){{gather, collect, idle, destroy},     hub,     algorithm,
                         allocate(threads, sizeof(LookSpace)), threads, robots};
    self->spaces[0] = look_space_new(robots);
    return &self->swarm;
}

Swarm *unobserved_swarm_new(const Algorithm *algorithm, size_t robots) {
    Swarm *swarm = local_swarm_new(algorithm, robots, 1, NULL);
    ((LocalSwarm *)swarm)->unobserved = true;
    return swarm;
}
