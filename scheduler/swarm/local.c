#include "scheduler/swarm/local.h"

#include "common/memory.h"
#include "scheduler/swarm/thread_pool.h"

enum {
    // Threads take robots in batches of about this many points seen, a millisecond's work or less.
    BATCH_POINTS = 1 << 15,
    BATCHES_BETWEEN_CHECKS = 32,
    CACHE_LINE = 64,
    POINTS_IN_LIMITED_SIGHT = 256, // what such a look costs, roughly
    // Looks are sent ahead, so that a program never waits for us, until they hold this many points.
    POINTS_IN_FLIGHT = 1 << 14,
    MOST_OFFERED = 32
};

// What one thread has.
typedef struct {
    Decider decider;
    LookSpace space; // made when it is first needed
} Worker;

typedef struct {
    Swarm swarm;
    LocalOptions options;
    bool gives_coins;
    Worker *workers;
    ThreadPool *pool; // made when it is first needed
    size_t offered;   // rounds whose looks are all sent
} LocalSwarm;

typedef struct {
    LocalSwarm *swarm;
    World *world;
    size_t batches; // that the calling thread has done
} SharedRound;

static bool attend(const LocalSwarm *self, double seconds, Error *error) {
    if (self->options.attend) {
        self->options.attend(self->options.context, seconds);
    }
    return caller_check(&self->options.decider.caller, error);
}

static bool gather(Swarm *swarm, const World *world, Error *error) {
    LocalSwarm *self = (LocalSwarm *)swarm;
    (void)world;
    return decider_start(&self->workers->decider, error) && attend(self, 0, error);
}

static bool blame(const World *world, size_t robot, Error *error) {
    return error->status == STATUS_BROKEN &&
           error_within(error, "round %zu, robot %zu", world->round, robot);
}

// Robots that are taken by place come from all over memory.
static void prefetch(const RobotState *robot) {
    for (size_t at = 0; at < sizeof *robot; at += CACHE_LINE) {
        __builtin_prefetch((const char *)robot + at, 1);
    }
}

static bool answer(const LocalSwarm *self, Worker *worker, World *world, size_t first, size_t end,
                   Error *error) {
    // Elsewhere its move could outlast a recovery, or be the place where others meet.
    bool skips_crashed = self->options.unobserved && world->setup->meeting == MEET_NEVER &&
                         model_is_papers(&world->setup->model);
    for (size_t rank = first; rank < end; rank++) {
        size_t robot = world_robot_by_place(world, rank);
        if (world->neighbours.robots && rank + 1 < end) {
            prefetch(&world->robots[world_robot_by_place(world, rank + 1)]);
        }
        if (!world_wants_look(world, robot)) {
            continue;
        }
        Decision decision = go_to((Point){0, 0});
        if (!skips_crashed || !robot_is_down(&world->robots[robot])) {
            View view = world_look(world, robot, &worker->space);
            view.random = self->gives_coins ? world_coin(world, robot) : view.random;
            if (!decider_decide(&worker->decider, &view, &decision, error)) {
                return blame(world, robot, error);
            }
            world_note_why(world, robot, worker->decider.why.text);
        }
        world_answer(world, robot, decision);
    }
    return true;
}

static bool answer_batch(void *context, size_t thread, size_t first, size_t end, Error *error) {
    SharedRound *round = context;
    Worker *worker = &round->swarm->workers[thread];
    if (!worker->space.points) {
        worker->space = look_space_new(round->swarm->options.robots);
    }
    return answer(round->swarm, worker, round->world, first, end, error) &&
           (thread > 0 || ++round->batches % BATCHES_BETWEEN_CHECKS ||
            attend(round->swarm, 0, error));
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
        return answer(self, self->workers, world, 0, world->count, error) && attend(self, 0, error);
    }
    self->pool = self->pool ? self->pool : thread_pool_new(self->options.threads);
    if (self->options.decider.wants_why || decider_is_users(&self->options.decider)) {
        world_make_room_for_whys(world);
    }
    SharedRound round = {.swarm = self, .world = world};
    return thread_pool_run(self->pool, answer_batch, &round, world->count, batch, error) &&
           attend(self, 0, error);
}

// Sends the looks of robots from `*next` on, and leaves `*next` after the last.
static bool send_looks(LocalSwarm *self, const World *world, size_t *next, Error *error) {
    bool ok = attend(self, 0, error);
    for (size_t points = 0; ok && *next < world->count && points < POINTS_IN_FLIGHT; ++*next) {
        if (world_wants_look(world, *next)) {
            View view = world_look(world, *next, &self->workers->space);
            view.random = world_coin(world, *next);
            points += view.count;
            ok = decider_send(&self->workers->decider, &view, error);
        }
    }
    return ok;
}

static bool start_afresh(LocalSwarm *self) {
    self->offered = 0;
    return decider_drop_looks(&self->workers->decider);
}

static bool offer(Swarm *swarm, const World *world, Error *error) {
    LocalSwarm *self = (LocalSwarm *)swarm;
    self->offered++;
    return send_looks(self, world, &(size_t){0}, error) || start_afresh(self);
}

static bool collect_sent_ahead(Swarm *swarm, World *world, Error *error) {
    LocalSwarm *self = (LocalSwarm *)swarm;
    size_t sent = self->offered ? world->count : 0;
    self->offered -= self->offered > 0;
    for (size_t robot = 0; robot < world->count; robot++) {
        Decision decision;
        if (robot == sent && !send_looks(self, world, &sent, error)) {
            return start_afresh(self);
        }
        if (!world_wants_look(world, robot)) {
            continue;
        }
        if (!decider_receive(&self->workers->decider, &decision, error)) {
            return blame(world, robot, error) || start_afresh(self);
        }
        world_note_why(world, robot, self->workers->decider.why.text);
        world_answer(world, robot, decision);
    }
    return true;
}

static bool idle(Swarm *swarm, Error *error) { return attend((LocalSwarm *)swarm, 0.05, error); }

static bool finish(Swarm *swarm, Error *error) {
    return decider_finish(&((LocalSwarm *)swarm)->workers->decider, error);
}

static void destroy(Swarm *swarm) {
    LocalSwarm *self = (LocalSwarm *)swarm;
    thread_pool_destroy(&self->pool);
    for (size_t i = 0; i < self->options.threads; i++) {
        decider_free(&self->workers[i].decider);
        look_space_free(&self->workers[i].space);
    }
    free(self->workers);
    free(self);
}

Swarm *local_swarm_new(const Algorithm *algorithm, const LocalOptions *options) {
    LocalSwarm *self = allocate(1, sizeof *self);
    bool is_users = decider_is_users(&options->decider);
    *self = (LocalSwarm){.swarm = {.gather = gather,
                                   .collect = collect,
                                   .idle = idle,
                                   .destroy = destroy,
                                   .finish = finish},
                         .options = *options,
                         .gives_coins = is_users || algorithm->is_random,
                         .workers = allocate(options->threads, sizeof(Worker))};
    self->options.threads += options->threads == 0;
    self->options.unobserved &= !is_users && !options->decider.wants_why;
    for (size_t i = 0; i < self->options.threads; i++) {
        self->workers[i].decider = decider_new(algorithm, &options->decider);
    }
    self->workers->space = look_space_new(options->robots);
    if (decider_wants_many(&options->decider)) {
        size_t rounds = POINTS_IN_FLIGHT / (options->robots + 1) / (options->robots + 1);
        self->swarm.collect = collect_sent_ahead;
        self->swarm.offer = offer;
        self->swarm.most_offered = rounds < MOST_OFFERED ? rounds : MOST_OFFERED;
    }
    return &self->swarm;
}
