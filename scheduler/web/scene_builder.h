// Turns the records and statuses of a run into what pages show.
#pragma once

#include "scheduler/trace/playback.h"
#include "scheduler/web/update_log.h"

typedef struct {
    UpdateLog *updates;
    Playback playback; // has no world until the first snapshot
    bool has_still;    // of the world as it is now
    json_t *status;    // the last one shown
    json_t *warnings;  // the last few
    // The round after which live steps went on with a run that a script could not; or 0.
    _Atomic size_t revived_after;
} SceneBuilder;

SceneBuilder scene_builder_new(UpdateLog *updates);
void scene_builder_free(SceneBuilder *self);

// Goes on from a snapshot. Earlier scenes stay, unless it is `of_another_run`.
bool scene_builder_restore(SceneBuilder *self, json_t *snapshot, bool of_another_run, Error *error);

// After a failure only a snapshot will do.
bool scene_builder_show_round(SceneBuilder *self, json_t *record, Error *error);

// From a status of the control protocol, or an end record.
void scene_builder_show_status(SceneBuilder *self, const json_t *status);

// Changes the last status: its state, unless NULL, and one more warning, unless NULL.
void scene_builder_amend(SceneBuilder *self, const char *state, const char *warning);

static inline size_t scene_builder_round(const SceneBuilder *self) {
    return self->playback.run.world ? self->playback.run.world->round : 0;
}
