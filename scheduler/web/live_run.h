// A run that pages can watch and command: a scheduler's, or the canvas's own.
#pragma once

#include "scheduler/control/client.h"
#include "scheduler/web/scene_builder.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct LiveRun LiveRun;

struct LiveRun {
    UpdateLog *updates;
    SceneBuilder builder;
    pthread_mutex_t lock; // of the builder
    atomic_bool closing;
    // From any thread: the answer to a request of the control protocol, or NULL and an error.
    json_t *(*obey)(LiveRun *self, json_t *request, Error *error);
    json_t *(*snapshot)(LiveRun *self, Error *error);
    void (*clear)(LiveRun *self); // frees what its kind adds to this struct
};

// A run that a page sets up with {"command": "start", "scenario": {...}}. It is played in this
// process, a little at each request, with a built-in algorithm and nothing from any file.
LiveRun *local_run_new(void);

// A scheduler's run, followed on a thread of its own. What `options` points to must outlive it.
LiveRun *attached_run_new(const ClientOptions *options, size_t robots, Error *error);
// Waits for the scheduler to say how many robots it has.
bool attached_run_size(const ClientOptions *options, size_t *robots, Error *error);

// The part that both kinds share, at the start of `size` zeroed bytes.
void *live_run_new(size_t size);
// The run so far, as the text of a scenario that plays the same rounds; or NULL and an error.
char *live_run_save(LiveRun *self, Error *error);
// Makes every call that is waiting return soon. These two take NULL.
void live_run_close(LiveRun *self);
void live_run_destroy(LiveRun *self);
