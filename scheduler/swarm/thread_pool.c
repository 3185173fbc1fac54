#include "scheduler/swarm/thread_pool.h"

#include "common/clock.h"
#include "common/memory.h"

#include <locale.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

// A core of a virtual machine can take this long to wake, so a thread keeps it awake between jobs.
static const double STAY_AWAKE_SECONDS = 0.02;

struct ThreadPool {
    pthread_t *threads;
    size_t thread_count;
    locale_t locale; // its maker's
    pthread_mutex_t lock;
    pthread_cond_t begun, ended;
    size_t named;       // how many threads have taken a worker's number
    atomic_size_t jobs; // so far
    atomic_size_t busy;
    bool open, dismissed; // a thread that wakes late finds the job closed, and holds nobody up

    PoolJob *job;
    void *context;
    size_t count, share;
    atomic_size_t next;
    atomic_bool failed, lacks_memory;
    Error *error;
};

static void take_shares(void *context, const void *number) {
    ThreadPool *self = context;
    size_t worker = *(const size_t *)number;
    Error error;
    for (size_t first = 0;
         !self->failed && (first = atomic_fetch_add(&self->next, self->share)) < self->count;) {
        size_t end = first + self->share;
        if (!self->job(self->context, worker, first, end < self->count ? end : self->count,
                       &error) &&
            !atomic_exchange(&self->failed, true)) {
            *self->error = error;
        }
    }
}

// The caller must not be left while other threads use what is on its stack.
static void work(ThreadPool *self, size_t worker) {
    if (!memory_guard(take_shares, self, &worker)) {
        self->lacks_memory = self->failed = true;
    }
}

// Lets go of the lock for a short while, or until the counter is no longer `value`.
static void stay_awake(ThreadPool *self, const atomic_size_t *counter, size_t value) {
    pthread_mutex_unlock(&self->lock);
    for (double end = clock_seconds() + STAY_AWAKE_SECONDS;
         *counter == value && clock_seconds() < end;) {
        sched_yield();
    }
    pthread_mutex_lock(&self->lock);
}

static void *serve(void *context) {
    ThreadPool *self = context;
    uselocale(self->locale);
    pthread_mutex_lock(&self->lock);
    size_t worker = ++self->named;
    for (size_t joined = 0; !self->dismissed;) {
        if (joined == self->jobs) {
            pthread_cond_wait(&self->begun, &self->lock);
            continue;
        }
        joined = self->jobs;
        if (self->open) {
            self->busy++;
            pthread_mutex_unlock(&self->lock);
            work(self, worker);
            pthread_mutex_lock(&self->lock);
            self->busy--;
            pthread_cond_signal(&self->ended);
        }
        stay_awake(self, &self->jobs, joined);
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

ThreadPool *thread_pool_new(size_t workers) {
    ThreadPool *self = allocate(1, sizeof *self);
    self->threads = allocate(workers, sizeof *self->threads);
    self->locale = uselocale(NULL);
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->begun, NULL);
    pthread_cond_init(&self->ended, NULL);
    // With fewer threads than were asked for, the work only takes longer.
    while (self->thread_count + 1 < workers &&
           pthread_create(&self->threads[self->thread_count], NULL, serve, self) == 0) {
        self->thread_count++;
    }
    return self;
}

void thread_pool_destroy(ThreadPool **self) {
    ThreadPool *pool = *self;
    if (!pool) {
        return;
    }
    pthread_mutex_lock(&pool->lock);
    pool->dismissed = true;
    pool->jobs++;
    pthread_cond_broadcast(&pool->begun);
    pthread_mutex_unlock(&pool->lock);
    for (size_t i = 0; i < pool->thread_count; i++) {
        pthread_join(pool->threads[i], NULL);
    }
    pthread_mutex_destroy(&pool->lock);
    pthread_cond_destroy(&pool->begun);
    pthread_cond_destroy(&pool->ended);
    free(pool->threads);
    free(pool);
    *self = NULL;
}

bool thread_pool_run(ThreadPool *self, PoolJob *job, void *context, size_t count, size_t share,
                     Error *error) {
    if (count <= share) {
        return job(context, 0, 0, count, error);
    }
    pthread_mutex_lock(&self->lock);
    self->job = job;
    self->context = context;
    self->count = count;
    self->share = share;
    self->next = 0;
    self->failed = false;
    self->error = error;
    self->jobs++;
    self->open = true;
    pthread_cond_broadcast(&self->begun);
    pthread_mutex_unlock(&self->lock);
    work(self, 0);
    pthread_mutex_lock(&self->lock);
    self->open = false;
    if (self->busy > 0) {
        stay_awake(self, &self->busy, self->busy);
    }
    while (self->busy > 0) {
        pthread_cond_wait(&self->ended, &self->lock);
    }
    pthread_mutex_unlock(&self->lock);
    required(self->lacks_memory ? NULL : self);
    return !self->failed;
}
