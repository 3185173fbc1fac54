#include "scheduler/web/update_log.h"

#include "common/memory.h"
#include "scheduler/output/json_text.h"

#include <pthread.h>
#include <string.h>

enum { MOST_SCENES = 20000, MOST_BYTES = 48 << 20, BYTES_AT_ONCE = 1 << 20 };

struct UpdateLog {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    bool closed;
    size_t version, film_number, still_version;
    char *film, *status, *still;
    char *scenes[MOST_SCENES]; // a ring, which holds numbers `first` to `end` - 1
    size_t first, end, bytes;
};

UpdateLog *update_log_new(void) {
    UpdateLog *self = allocate(1, sizeof *self);
    pthread_condattr_t steady;
    pthread_condattr_init(&steady);
    pthread_condattr_setclock(&steady, CLOCK_MONOTONIC);
    pthread_cond_init(&self->changed, &steady);
    pthread_condattr_destroy(&steady);
    pthread_mutex_init(&self->lock, NULL);
    self->version = 1;
    return self;
}

static void drop_oldest(UpdateLog *self) {
    char *scene = self->scenes[self->first++ % MOST_SCENES];
    self->bytes -= strlen(scene);
    free(scene);
}

static void clear(UpdateLog *self) {
    while (self->first < self->end) {
        drop_oldest(self);
    }
    free(self->film);
    free(self->status);
    free(self->still);
    self->film = self->status = self->still = NULL;
}

void update_log_destroy(UpdateLog **self) {
    if (*self) {
        clear(*self);
        pthread_cond_destroy(&(*self)->changed);
        pthread_mutex_destroy(&(*self)->lock);
        free(*self);
        *self = NULL;
    }
}

static char *text_of(json_t *json) {
    char *text = json_text(json);
    json_decref(json);
    return text;
}

static void publish(UpdateLog *self) {
    self->version++;
    pthread_cond_broadcast(&self->changed);
}

void update_log_restart(UpdateLog *self, json_t *film) {
    char *text = text_of(film);
    pthread_mutex_lock(&self->lock);
    clear(self);
    self->film = text;
    self->film_number++;
    publish(self);
    pthread_mutex_unlock(&self->lock);
}

void update_log_add_scene(UpdateLog *self, json_t *scene) {
    char *text = text_of(scene);
    size_t size = strlen(text);
    pthread_mutex_lock(&self->lock);
    while (self->first < self->end &&
           (self->end - self->first == MOST_SCENES || self->bytes + size > MOST_BYTES)) {
        drop_oldest(self);
    }
    self->scenes[self->end++ % MOST_SCENES] = text;
    self->bytes += size;
    free(self->still);
    self->still = NULL;
    publish(self);
    pthread_mutex_unlock(&self->lock);
}

void update_log_set_status(UpdateLog *self, json_t *status, json_t *still) {
    char *status_text = text_of(status);
    char *still_text = still ? text_of(still) : NULL;
    pthread_mutex_lock(&self->lock);
    if (still_text || !self->status || strcmp(self->status, status_text) != 0) {
        publish(self);
    }
    free(self->status);
    self->status = status_text;
    if (still_text) {
        free(self->still);
        self->still = still_text;
        self->still_version = self->version;
    }
    pthread_mutex_unlock(&self->lock);
}

static const char *or_null(const char *text) { return text ? text : "null"; }

// A page that is given only some of the scenes gets version 0, and so asks again at once.
static void print_updates(const UpdateLog *self, LogPosition position, FILE *file) {
    bool same_film = position.film == self->film_number && position.scene <= self->end;
    size_t first = same_film && position.scene > self->first ? position.scene : self->first;
    size_t next = first;
    fputs("{\"scenes\":[", file);
    for (; next < self->end && ftell(file) < BYTES_AT_ONCE; next++) {
        fprintf(file, "%s%s", next > first ? "," : "", self->scenes[next % MOST_SCENES]);
    }
    bool whole = next == self->end;
    bool new_still = whole && self->still_version > position.version;
    fprintf(file,
            "],\"position\":{\"version\":%zu,\"film\":%zu,\"scene\":%zu},"
            "\"film\":%s,\"status\":%s,\"still\":%s}",
            whole ? self->version : 0, self->film_number, next, or_null(self->film),
            or_null(whole ? self->status : NULL), or_null(new_still ? self->still : NULL));
}

char *update_log_read(UpdateLog *self, LogPosition position, int seconds) {
    Draft draft;
    FILE *file = draft_open(&draft);
    struct timespec deadline;
    clock_gettime(CLOCK_MONOTONIC, &deadline);
    deadline.tv_sec += seconds;
    pthread_mutex_lock(&self->lock);
    while (self->version == position.version && !self->closed &&
           pthread_cond_timedwait(&self->changed, &self->lock, &deadline) == 0) {
    }
    print_updates(self, position, file);
    pthread_mutex_unlock(&self->lock);
    return draft_close(&draft);
}

void update_log_close(UpdateLog *self) {
    pthread_mutex_lock(&self->lock);
    self->closed = true;
    pthread_cond_broadcast(&self->changed);
    pthread_mutex_unlock(&self->lock);
}
