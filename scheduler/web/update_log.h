// What pages are shown of one run. One thread adds to it and never waits; any number read it.
#pragma once

#include <jansson.h>
#include <stdbool.h>

typedef struct UpdateLog UpdateLog;

UpdateLog *update_log_new(void);
void update_log_destroy(UpdateLog **self);

// These take over their JSON. A new film drops all scenes; so does age, when they grow too many.
void update_log_restart(UpdateLog *self, json_t *film);
void update_log_add_scene(UpdateLog *self, json_t *scene);
// `still` may be NULL, to keep the last one.
void update_log_set_status(UpdateLog *self, json_t *status, json_t *still);

// How far a page has got; it has these from its last answer.
typedef struct {
    size_t version, film, scene;
} LogPosition;

// What is new since then, as JSON text, after waiting up to `seconds` for anything to be.
char *update_log_read(UpdateLog *self, LogPosition position, int seconds);

// Ends all waiting, now and later.
void update_log_close(UpdateLog *self);
