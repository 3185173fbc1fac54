#include "scheduler/view/local_run.h"

#include "common/clock.h"
#include "common/memory.h"
#include "scheduler/control/commands.h"
#include "scheduler/output/json_text.h"
#include "scheduler/scenario/assumptions.h"
#include "scheduler/scenario/decode.h"
#include "scheduler/swarm/local.h"
#include "scheduler/trace/records.h"
#include "scheduler/view/saved_scenario.h"
#include "scheduler/view/scene_builder.h"

#include <pthread.h>
#include <string.h>

// After this long a request plays no more rounds, so a page that is closed leaves nothing running.
static const double SECONDS_AT_ONCE = 0.1;

typedef struct {
    LiveRun live;
    pthread_mutex_t lock;
    Scenario scenario;
    Run run; // has no world until the first start
    Launcher launcher;
    Commands commands;
    SceneBuilder builder;
    double deadline;
} LocalRun;

static void clear(LocalRun *self) {
    pace_free(&self->commands.pace);
    swarm_destroy(&self->launcher.swarm);
    run_free(&self->run);
    scenario_free(&self->scenario);
}

static bool decode(json_t *json, Scenario *scenario, Notes *notes, Error *error) {
    size_t count = json_array_size(json_object_get(json, "robots"));
    if (count == 0 || count > MOST_CANVAS_ROBOTS) {
        return bad_input(error, "place from 1 to %d robots", MOST_CANVAS_ROBOTS);
    }
    Document document;
    bool ok = document_from_json(&document, json, "the canvas", 0, error) &&
              scenario_decode(document.root, (DecodeOptions){.reads_files = false}, scenario, notes,
                              error);
    document_free(&document);
    return ok;
}

static bool begin(LocalRun *self, Scenario scenario, Notes *notes, Error *error) {
    clear(self);
    self->scenario = scenario;
    self->run = run_new(&self->scenario);
    self->launcher.swarm = local_swarm_new(scenario.algorithm, scenario.setup.count, 1, NULL);
    self->commands.pace = (Pace){.run = &self->run, .paused = true, .stay = true, .started = true};
    json_t *snapshot = commands_snapshot(&self->commands);
    bool ok = scene_builder_restore(&self->builder, snapshot, true, error);
    json_decref(snapshot);
    assumptions_broken(&self->scenario, false, notes);
    for (size_t i = 0; ok && i < notes->count; i++) {
        json_array_append_new(self->builder.warnings, text_to_json(notes->lines[i]));
    }
    if (!ok) {
        clear(self);
    }
    return ok;
}

static json_t *start(LocalRun *self, json_t *json, Error *error) {
    Scenario scenario = {0};
    Notes notes = {0};
    bool ok = decode(json, &scenario, &notes, error);
    if (!ok) {
        scenario_free(&scenario);
    }
    ok = ok && begin(self, scenario, &notes, error);
    notes_free(&notes);
    return ok ? json_pack("{sb}", "ok", 1) : NULL;
}

static Cue cue(void *context) {
    LocalRun *self = context;
    if (pace_cue(&self->commands.pace) != CUE_ROUND || clock_seconds() > self->deadline) {
        return CUE_END;
    }
    pace_begin_round(&self->commands.pace);
    return CUE_ROUND;
}

static void round_began(void *context) {
    LocalRun *self = context;
    self->deadline = isinf(self->deadline) ? clock_seconds() + SECONDS_AT_ONCE : self->deadline;
}

static bool round_ended(void *context, Error *error) {
    LocalRun *self = context;
    json_t *record = round_record(&self->run, self->run.world);
    bool ok = scene_builder_show_round(&self->builder, record, error);
    json_decref(record);
    return ok;
}

static json_t *command(LocalRun *self, json_t *request, Error *error) {
    Commands *commands = &self->commands;
    json_t *answer = commands_obey(commands, &(Client){0}, request);
    self->deadline = INFINITY;
    bool ok = run_play(&self->run, self->launcher.swarm,
                       &(Observer){self, cue, round_began, round_ended}, error);
    commands->waiting.count = commands->pace.rounds_owed = 0;
    commands->pace.paused = true;
    if (!ok) {
        json_decref(answer);
        clear(self);
        scene_builder_amend(&self->builder, "ended", error->message);
        return NULL;
    }
    return answer ? answer : commands_status(commands);
}

static bool has_begun(const LocalRun *self, Error *error) {
    return self->run.world || bad_input(error, "the canvas has no run; place robots and start one");
}

static json_t *obey(LiveRun *live, json_t *request, Error *error) {
    LocalRun *self = (LocalRun *)live;
    json_t *answer = NULL;
    pthread_mutex_lock(&self->lock);
    if (strcmp(json_member_text(request, "command"), "start") == 0) {
        answer = start(self, json_object_get(request, "scenario"), error);
    } else if (has_begun(self, error)) {
        answer = command(self, request, error);
    }
    if (answer) {
        json_t *status = commands_status(&self->commands);
        scene_builder_show_status(&self->builder, status);
        json_decref(status);
    }
    pthread_mutex_unlock(&self->lock);
    return answer;
}

static char *save(LiveRun *live, Error *error) {
    LocalRun *self = (LocalRun *)live;
    pthread_mutex_lock(&self->lock);
    json_t *snapshot = has_begun(self, error) ? commands_snapshot(&self->commands) : NULL;
    size_t revived_after = self->builder.revived_after;
    pthread_mutex_unlock(&self->lock);
    char *text = snapshot ? saved_scenario_text(snapshot, revived_after, error) : NULL;
    json_decref(snapshot);
    return text;
}

static void close_run(LiveRun *live) { update_log_close(live->updates); }

static void destroy(LiveRun *live) {
    LocalRun *self = (LocalRun *)live;
    clear(self);
    scene_builder_free(&self->builder);
    update_log_destroy(&live->updates);
    pthread_mutex_destroy(&self->lock);
    free(self);
}

LiveRun *local_run_new(void) {
    LocalRun *self = allocate(1, sizeof *self);
    self->live = (LiveRun){.updates = update_log_new(),
                           .obey = obey,
                           .save = save,
                           .close = close_run,
                           .destroy = destroy};
    pthread_mutex_init(&self->lock, NULL);
    self->launcher.options.mode = MODE_IN_PROCESS;
    self->commands.launcher = &self->launcher;
    self->builder = scene_builder_new(self->live.updates);
    return &self->live;
}
