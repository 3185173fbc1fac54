#include "scheduler/search/crew.h"

#include "common/memory.h"

#include <pthread.h>
#include <stdatomic.h>

struct Crew {
    pthread_t *threads;
    size_t thread_count;
    pthread_mutex_t lock;
    pthread_cond_t begun, ended;
    size_t named; // how many threads have taken a worker's number
    size_t jobs;  // so far
    size_t busy;
    bool open, dismissed; // a thread that wakes late finds the job closed, and holds nobody up

    CrewJob *job;
    void *context;
    size_t count, share;
    atomic_size_t next;
};

static void work(Crew *self, size_t worker) {
    for (size_t first = 0; (first = atomic_fetch_add(&self->next, self->share)) < self->count;) {
        size_t end = first + self->share;
        self->job(self->context, worker, first, end < self->count ? end : self->count);
    }
}

static void *serve(void *context) {
    Crew *self = context;
    pthread_mutex_lock(&self->lock);
    size_t worker = ++self->named;
    for (size_t joined = 0; !self->dismissed;) {
        if (!self->open || joined == self->jobs) {
            pthread_cond_wait(&self->begun, &self->lock);
            continue;
        }
        joined = self->jobs;
        self->busy++;
        pthread_mutex_unlock(&self->lock);
        work(self, worker);
        pthread_mutex_lock(&self->lock);
        self->busy--;
        pthread_cond_signal(&self->ended);
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

Crew *crew_new(size_t workers) {
    Crew *self = allocate(1, sizeof *self);
    self->threads = allocate(workers, sizeof *self->threads);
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

void crew_destroy(Crew **self) {
    Crew *crew = *self;
    if (!crew) {
        return;
    }
    pthread_mutex_lock(&crew->lock);
    crew->dismissed = true;
    pthread_cond_broadcast(&crew->begun);
    pthread_mutex_unlock(&crew->lock);
    for (size_t i = 0; i < crew->thread_count; i++) {
        pthread_join(crew->threads[i], NULL);
    }
    pthread_mutex_destroy(&crew->lock);
    pthread_cond_destroy(&crew->begun);
    pthread_cond_destroy(&crew->ended);
    free(crew->threads);
    free(crew);
    *self = NULL;
}

void crew_run(Crew *self, CrewJob *job, void *context, size_t count, size_t share) {
    if (count <= share) {
        job(context, 0, 0, count);
        return;
    }
    pthread_mutex_lock(&self->lock);
    self->job = job;
    self->context = context;
    self->count = count;
    self->share = share;
    self->next = 0;
    self->jobs++;
    self->open = true;
    pthread_cond_broadcast(&self->begun);
    pthread_mutex_unlock(&self->lock);
    work(self, 0);
    pthread_mutex_lock(&self->lock);
    self->open = false;
    while (self->busy > 0) {
        pthread_cond_wait(&self->ended, &self->lock);
    }
    pthread_mutex_unlock(&self->lock);
}
