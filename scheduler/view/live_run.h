// A run that pages can watch and command: a scheduler's, or the canvas's own.
#pragma once

#include "common/error.h"
#include "scheduler/view/update_log.h"

typedef struct LiveRun LiveRun;

// Any thread may call the first two.
struct LiveRun {
    UpdateLog *updates;
    // Takes a request of the control protocol. Gives its answer, or NULL and an error.
    json_t *(*obey)(LiveRun *self, json_t *request, Error *error);
    // The run so far as a scenario file, or NULL and an error. The caller frees it.
    char *(*save)(LiveRun *self, Error *error);
    // Makes every call that is waiting return soon.
    void (*close)(LiveRun *self);
    void (*destroy)(LiveRun *self);
};
