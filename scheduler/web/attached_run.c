// A scheduler's run, followed through the control protocol.
#include "common/clock.h"
#include "common/memory.h"
#include "scheduler/output/json_text.h"
#include "scheduler/trace/snapshot.h"
#include "scheduler/web/live_run.h"

#include <string.h>

// Records may queue up this far. Beyond that they are dropped, and a snapshot bridges the gap.
enum { MOST_QUEUED_RECORDS = 2000, MOST_QUEUED_POSITIONS = 250000 };
static const double SECONDS_BETWEEN_STATUSES = 1;

typedef struct {
    LiveRun live;
    ClientOptions options;
    pthread_t thread;
    bool has_thread;
    atomic_bool over, silent, wants_status;

    // The thread's own.
    ControlClient *events;
    bool in_step;  // the scene builder can take the next round's record
    bool is_asked; // for a status, which has not come
    double heard_at, asked_at;
} AttachedRun;

static bool send_command(ControlClient *client, const char *command, Error *error) {
    json_t *request = json_pack("{ss}", "command", command);
    bool ok = client_send(client, request, error);
    json_decref(request);
    return ok;
}

// On a new connection, so that no old record is ahead of the snapshot.
static bool subscribe(AttachedRun *self, Error *error) {
    client_destroy(&self->events);
    self->in_step = self->is_asked = false;
    self->heard_at = clock_seconds();
    self->events = client_new(&self->options, error);
    return self->events && send_command(self->events, "events", error) &&
           send_command(self->events, "snapshot", error);
}

// The start record comes again once the robots have said what they run.
static bool take_start(AttachedRun *self, json_t *start, Error *error) {
    Playback *playback = &self->live.builder.playback;
    playback_close(playback);
    return playback_open_record(playback, "the run", start, error);
}

// A status comes in its place among the records, so one of a later round shows that some are lost.
static void take_status(AttachedRun *self, const json_t *status, bool *has_gap) {
    size_t round = (size_t)json_integer_value(json_object_get(status, "round"));
    self->is_asked = false;
    *has_gap = self->in_step && round > scene_builder_round(&self->live.builder);
    if (self->in_step && !*has_gap) {
        scene_builder_show_status(&self->live.builder, status);
    }
}

static bool take_answer(AttachedRun *self, json_t *answer, bool *has_gap, Error *error) {
    SceneBuilder *builder = &self->live.builder;
    if (json_is_false(json_object_get(answer, "ok"))) {
        return broken(error, "the scheduler refused: %s", json_member_text(answer, "error"));
    }
    if (!json_object_get(answer, "start")) {
        take_status(self, answer, has_gap);
        return true;
    }
    self->wants_status = true;
    self->in_step = scene_builder_restore(builder, answer, !builder->playback.run.world, error);
    return self->in_step;
}

static bool take(AttachedRun *self, json_t *message, bool *has_gap, Error *error) {
    SceneBuilder *builder = &self->live.builder;
    const char *type = json_member_text(message, "type");
    if (strcmp(type, "round") == 0) {
        return !self->in_step || scene_builder_show_round(builder, message, error);
    }
    if (strcmp(type, "start") == 0) {
        return !self->in_step || take_start(self, message, error);
    }
    if (strcmp(type, "end") == 0) {
        self->over = true;
        scene_builder_show_status(builder, message);
    } else if (strcmp(type, "warning") == 0) {
        scene_builder_amend(builder, NULL, json_member_text(message, "message"));
    } else if (strcmp(type, "state") == 0) {
        self->wants_status = true;
    }
    *has_gap = strcmp(type, "gap") == 0;
    return type[0] || take_answer(self, message, has_gap, error);
}

// Statuses also show the faults that others have sent, and that the scheduler is still there.
static bool ask_if_due(AttachedRun *self, Error *error) {
    double now = clock_seconds();
    double quiet = now - self->heard_at;
    bool was_dropped = quiet > SECONDS_BETWEEN_STATUSES && now - self->asked_at > 5;
    if (quiet > self->options.timeout && !atomic_exchange(&self->silent, true)) {
        pthread_mutex_lock(&self->live.lock);
        scene_builder_amend(&self->live.builder, "silent", NULL);
        pthread_mutex_unlock(&self->live.lock);
    }
    if (self->is_asked ? !was_dropped
                       : !atomic_exchange(&self->wants_status, false) &&
                             quiet < fmin(SECONDS_BETWEEN_STATUSES, self->options.timeout / 4)) {
        return true;
    }
    self->is_asked = true;
    self->asked_at = now;
    return send_command(self->events, "status", error);
}

static bool follow_one(AttachedRun *self, Error *error) {
    json_t *message = NULL;
    if (!ask_if_due(self, error) || !client_glance(self->events, &message, error)) {
        return false;
    }
    if (!message) {
        return true;
    }
    bool has_gap = false;
    pthread_mutex_lock(&self->live.lock);
    bool ok = take(self, message, &has_gap, error);
    pthread_mutex_unlock(&self->live.lock);
    json_decref(message);
    self->heard_at = clock_seconds();
    self->silent = false;
    return ok && (!has_gap || subscribe(self, error));
}

static void *follow(void *context) {
    AttachedRun *self = context;
    Error error;
    bool ok = true;
    while (ok && !self->live.closing && !self->over) {
        ok = follow_one(self, &error);
    }
    self->over = true;
    client_destroy(&self->events);
    if (!ok) {
        pthread_mutex_lock(&self->live.lock);
        scene_builder_amend(&self->live.builder, "ended", error.message);
        pthread_mutex_unlock(&self->live.lock);
    }
    return NULL;
}

static bool is_there(const AttachedRun *self, Error *error) {
    return (!self->over && !self->live.closing && !self->silent) ||
           broken(error, self->silent ? "the scheduler does not answer" : "the run is over");
}

// Each request has a connection of its own, so it never queues behind records or other requests.
static json_t *obey(LiveRun *live, json_t *request, Error *error) {
    AttachedRun *self = (AttachedRun *)live;
    json_t *answer = NULL;
    ControlClient *client = is_there(self, error) ? client_new(&self->options, error) : NULL;
    bool ok = client && client_send(client, request, error);
    while (ok && !answer) {
        ok = client_glance(client, &answer, error) && (answer || is_there(self, error));
    }
    client_destroy(&client);
    self->wants_status = true;
    return answer;
}

// From the scheduler while there is one, since the scene builder may lag behind it.
static json_t *take_snapshot(LiveRun *live, Error *error) {
    AttachedRun *self = (AttachedRun *)live;
    json_t *request = json_pack("{ss}", "command", "snapshot");
    json_t *snapshot = obey(live, request, error);
    pthread_mutex_lock(&self->live.lock);
    if (!snapshot && self->over && self->live.builder.playback.run.world) {
        snapshot = snapshot_of(&self->live.builder.playback.run);
    }
    pthread_mutex_unlock(&self->live.lock);
    json_decref(request);
    return snapshot;
}

static void clear(LiveRun *live) {
    AttachedRun *self = (AttachedRun *)live;
    if (self->has_thread) {
        pthread_join(self->thread, NULL);
    }
    client_destroy(&self->events);
}

bool attached_run_size(const ClientOptions *options, size_t *robots, Error *error) {
    ControlClient *client = client_new(options, error);
    json_t *status =
        client && send_command(client, "status", error) ? client_receive(client, error) : NULL;
    *robots = (size_t)json_integer_value(json_object_get(status, "robots"));
    bool ok = status && (json_object_get(status, "pending") ||
                         broken(error, "that scheduler is of a release that cannot be viewed"));
    json_decref(status);
    client_destroy(&client);
    return ok;
}

LiveRun *attached_run_new(const ClientOptions *options, size_t robots, Error *error) {
    AttachedRun *self = live_run_new(sizeof *self);
    size_t queue = 8 + MOST_QUEUED_POSITIONS / (robots + 1);
    self->live.obey = obey;
    self->live.snapshot = take_snapshot;
    self->live.clear = clear;
    self->options = *options;
    self->options.queue = queue < MOST_QUEUED_RECORDS ? (int)queue : MOST_QUEUED_RECORDS;
    self->has_thread =
        subscribe(self, error) && (pthread_create(&self->thread, NULL, follow, self) == 0 ||
                                   broken(error, "cannot start the live view's thread"));
    if (!self->has_thread) {
        live_run_destroy(&self->live);
        return NULL;
    }
    return &self->live;
}
