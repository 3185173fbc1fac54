#include "scheduler/web/scene_builder.h"

#include "scheduler/output/json_text.h"
#include "scheduler/render/player.h"
#include "scheduler/render/setting.h"
#include "scheduler/report/summary.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/trace/records.h"
#include "scheduler/trace/snapshot.h"

#include <string.h>

// A robot's own view of a round costs as much as its look did, and doubles the scene's size.
enum { MOST_VIEWPOINTS = 1000, MOST_WARNINGS = 5 };

SceneBuilder scene_builder_new(UpdateLog *updates) {
    // A warning can come before the first status, and a page needs a state with it.
    return (SceneBuilder){.updates = updates,
                          .status = json_pack("{ss}", "state", "starting"),
                          .warnings = json_array()};
}

void scene_builder_free(SceneBuilder *self) {
    playback_close(&self->playback);
    json_decref(self->status);
    json_decref(self->warnings);
}

bool scene_builder_restore(SceneBuilder *self, json_t *snapshot, bool of_another_run,
                           Error *error) {
    Playback *playback = &self->playback;
    playback_close(playback);
    self->has_still = false;
    if (!snapshot_open(playback, "the run", snapshot, error)) {
        playback_close(playback);
        return false;
    }
    if (of_another_run) {
        self->revived_after = 0;
        json_array_clear(self->warnings);
        update_log_restart(self->updates,
                           player_film(&playback->scenario, playback->run.world->origin));
    }
    return true;
}

// A script cannot continue a run that has shrunk or grown beyond what doubles can hold.
static bool has_ended_for_good(const Run *run) {
    Cause cause = run_is_open(run) ? CAUSE_NONE : run->progress.judged.cause;
    return cause == CAUSE_CONVERGES || cause == CAUSE_GROWS;
}

bool scene_builder_show_round(SceneBuilder *self, json_t *record, Error *error) {
    Playback *playback = &self->playback;
    if (!self->revived_after && has_ended_for_good(&playback->run)) {
        self->revived_after = scene_builder_round(self);
    }
    if (!playback_begin_record(playback, record, error)) {
        return false;
    }
    Scene scene = scene_of_round(playback, playback->run.world->count <= MOST_VIEWPOINTS);
    update_log_add_scene(self->updates, player_scene(&scene));
    scene_free(&scene);
    self->has_still = false;
    return true;
}

static bool is_killed(const RobotState *robot) { return robot->process == PROCESS_KILLED; }

static bool is_crashed(const RobotState *robot) { return robot->crashed; }

static json_t *still_of(const Run *run) {
    Scene scene = scene_of_still(run, run->world->count <= MOST_VIEWPOINTS);
    json_t *still = player_scene(&scene);
    scene_free(&scene);
    json_object_update_new(still,
                           json_pack("{so so so so so}", "after", size_to_json(run->world->round),
                                     "crashed", robots_where(run->world, is_crashed), "lost",
                                     robots_where(run->world, robot_is_lost), "frozen",
                                     robots_where(run->world, robot_is_frozen), "killed",
                                     robots_where(run->world, is_killed)));
    return still;
}

// Takes over the text.
static void set_text(json_t *object, const char *key, char *text) {
    json_object_set_new(object, key, text_to_json(text));
    free(text);
}

static void publish(SceneBuilder *self) {
    const Run *run = &self->playback.run;
    bool needs_still = run->world && !self->has_still;
    self->has_still |= needs_still;
    if (run->world) { // it can change, as robots say what they run
        set_text(self->status, "setting", setting_text(run));
    }
    json_object_set(self->status, "warnings", self->warnings);
    update_log_set_status(self->updates, json_incref(self->status),
                          needs_still ? still_of(run) : NULL);
}

void scene_builder_show_status(SceneBuilder *self, const json_t *status) {
    static const char *const KEPT[] = {"state", "joined", "pending", NULL};
    const char *outcome = json_member_text(status, "outcome");
    json_object_clear(self->status);
    json_object_set_new(self->status, "state", json_string("ended"));
    for (const char *const *key = KEPT; *key; key++) {
        if (json_object_get(status, *key)) {
            json_object_set(self->status, *key, json_object_get(status, *key));
        }
    }
    json_object_set_new(self->status, "processes", json_boolean(json_object_get(status, "hosts")));
    if (outcome[0]) {
        Banner banner = summary_banner(status);
        set_text(self->status, "verdict", banner.verdict);
        set_text(self->status, "detail", banner.detail);
        json_object_set_new(self->status, "isGood", json_boolean(banner.is_good));
    }
    publish(self);
}

void scene_builder_amend(SceneBuilder *self, const char *state, const char *warning) {
    if (state) {
        json_object_set_new(self->status, "state", json_string(state));
    }
    if (warning) {
        json_array_append_new(self->warnings, text_to_json(warning));
    }
    if (json_array_size(self->warnings) > MOST_WARNINGS) {
        json_array_remove(self->warnings, 0);
    }
    publish(self);
}
