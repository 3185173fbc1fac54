#include "scheduler/swarm/local.h"

#include "common/memory.h"
#include "scheduler/net/hub.h"
#include "scheduler/net/interrupt.h"

#include <pthread.h>
#include <stdatomic.h>

enum {
    // Threads take robots in batches of about this many points seen, a millisecond's work or less.
    BATCH_POINTS = 1 << 15,
    BATCHES_BETWEEN_CHECKS = 32,
    POINTS_IN_LIMITED_SIGHT = 256 // what such a look costs, roughly
};

typedef struct LocalSwarm LocalSwarm;

typedef struct {
    LocalSwarm *swarm;
    LookSpace space;
    pthread_t thread;
} Worker;

struct LocalSwarm {
    Swarm swarm;
    Hub *hub;
    const Algorithm *algorithm;
    Worker *workers; // the first is the calling thread
    size_t threads, robots;
    bool unobserved;

    World *world; // during a round
    size_t batch;
    atomic_size_t next;
};

static bool attend(const LocalSwarm *self, double seconds, Error *error) {
    if (self->hub) {
        hub_wait(self->hub, seconds);
    }
    return interrupt_check(error);
}

static bool gather(Swarm *swarm, const World *world, Error *error) {
    (void)world;
    return attend((LocalSwarm *)swarm, 0, error);
}

static void answer(const Worker *worker, World *world, size_t first, size_t end) {
    end = end < world->count ? end : world->count;
    // Elsewhere its move could outlast a recovery, or be the place where others meet.
    bool skips_crashed = worker->swarm->unobserved && world->setup->meeting == MEET_NEVER &&
                         model_is_papers(&world->setup->model);
    for (size_t rank = first; rank < end; rank++) {
        size_t robot = world_robot_by_place(world, rank);
        if (world_wants_look(world, robot)) {
            world_answer(
                world, robot,
                skips_crashed && robot_is_down(&world->robots[robot])
                    ? go_to((Point){0, 0})
                    : local_decide(worker->swarm->algorithm, world, robot, &worker->space));
        }
    }
}

// False once there is none left.
static bool answer_batch(const Worker *worker) {
    LocalSwarm *self = worker->swarm;
    size_t first = atomic_fetch_add(&self->next, self->batch);
    answer(worker, self->world, first, first + self->batch);
    return first < self->world->count;
}

static void *help(void *context) {
    Worker *worker = context;
    if (!worker->space.points) {
        worker->space = look_space_new(worker->swarm->robots);
    }
    while (answer_batch(worker)) {
    }
    return NULL;
}

// Should a thread fail to start, the rest do its share.
static bool answer_in_batches(LocalSwarm *self, size_t batches, Error *error) {
    size_t started = 1;
    self->next = 0;
    while (started < self->threads && started < batches / 2 &&
           pthread_create(&self->workers[started].thread, NULL, help, &self->workers[started]) ==
               0) {
        started++;
    }
    bool ok = true;
    for (size_t done = 1; ok && answer_batch(self->workers); done++) {
        ok = done % BATCHES_BETWEEN_CHECKS || attend(self, 0, error);
    }
    self->next = self->world->count;
    while (started > 1) {
        pthread_join(self->workers[--started].thread, NULL);
    }
    return ok;
}

static bool collect(Swarm *swarm, World *world, Error *error) {
    LocalSwarm *self = (LocalSwarm *)swarm;
    size_t points = world->setup->model.visibility > 0 ? POINTS_IN_LIMITED_SIGHT : world->count;
    if (points == 0 || world->count * points <= BATCH_POINTS) {
        answer(self->workers, world, 0, world->count);
        return attend(self, 0, error);
    }
    size_t lookers = 0;
    for (size_t i = 0; i < world->count; i++) {
        lookers += world_wants_look(world, i);
    }
    self->world = world;
    self->batch = 1 + BATCH_POINTS / points;
    return answer_in_batches(self, lookers / self->batch, error) && attend(self, 0, error);
}

static bool idle(Swarm *swarm, Error *error) { return attend((LocalSwarm *)swarm, 0.05, error); }

static void destroy(Swarm *swarm) {
    LocalSwarm *self = (LocalSwarm *)swarm;
    for (size_t i = 0; i < self->threads; i++) {
        look_space_free(&self->workers[i].space);
    }
    free(self->workers);
    free(self);
}

Swarm *local_swarm_new(const Algorithm *algorithm, size_t robots, size_t threads, Hub *hub) {
    LocalSwarm *self = allocate(1, sizeof *self);
    *self = (LocalSwarm){{gather, collect, idle, destroy},  hub,     algorithm,
                         allocate(threads, sizeof(Worker)), threads, robots};
    for (size_t i = 0; i < threads; i++) {
        self->workers[i].swarm = self;
    }
    self->workers->space = look_space_new(robots);
    return &self->swarm;
}

Swarm *unobserved_swarm_new(const Algorithm *algorithm, size_t robots) {
    Swarm *swarm = local_swarm_new(algorithm, robots, 1, NULL);
    ((LocalSwarm *)swarm)->unobserved = true;
    return swarm;
}
