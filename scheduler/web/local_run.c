// The run of the canvas, played in this process.
#include "common/clock.h"
#include "common/memory.h"
#include "scheduler/control/commands.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/output/json_text.h"
#include "scheduler/scenario/assumptions.h"
#include "scheduler/scenario/decode_step.h"
#include "scheduler/swarm/local.h"
#include "scheduler/trace/records.h"
#include "scheduler/web/canvas_scenario.h"
#include "scheduler/web/live_run.h"

#include <string.h>

// After this long a request plays no more rounds, so a page that is closed leaves nothing running.
static const double SECONDS_AT_ONCE = 0.1;

typedef struct {
    LiveRun live; // its lock covers the rest too
    Scenario scenario;
    Run run; // has no world until the first start
    Launcher launcher;
    Commands commands;
    double deadline;
} LocalRun;

static void clear(LiveRun *live) {
    LocalRun *self = (LocalRun *)live;
    pace_free(&self->commands.pace);
    swarm_destroy(&self->launcher.swarm);
    run_free(&self->run);
    scenario_free(&self->scenario);
}

static bool decode(json_t *json, Scenario *scenario, Notes *notes, Error *error) {
    bool ok = canvas_scenario_decode(json, scenario, notes, error);
    for (size_t i = 0; ok && i < scenario->setup.step_count; i++) {
        ok = step_runs_in_process(&scenario->setup.script[i], error) ||
             error_within(error, "drop the script, or give its file to `scheduler run --view`");
    }
    return ok;
}

static bool begin(LocalRun *self, Scenario scenario, Notes *notes, Error *error) {
    clear(&self->live);
    self->scenario = scenario;
    self->run = run_new(&self->scenario);
    self->launcher.swarm =
        local_swarm_new(scenario.algorithm, &(LocalOptions){.decider.caller = TERMINAL_CALLER,
                                                            .robots = scenario.setup.count});
    self->commands.pace = (Pace){.run = &self->run, .paused = true, .stay = true, .started = true};
    json_t *snapshot = commands_snapshot(&self->commands);
    bool ok = scene_builder_restore(&self->live.builder, snapshot, true, error);
    json_decref(snapshot);
    assumptions_broken(&self->scenario, false, notes);
    for (size_t i = 0; ok && i < notes->count; i++) {
        json_array_append_new(self->live.builder.warnings, text_to_json(notes->lines[i]));
    }
    if (!ok) {
        clear(&self->live);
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
    bool ok = scene_builder_show_round(&self->live.builder, record, error);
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
        clear(&self->live);
        scene_builder_amend(&self->live.builder, "ended", error->message);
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
    pthread_mutex_lock(&self->live.lock);
    if (strcmp(json_member_text(request, "command"), "start") == 0) {
        answer = start(self, json_object_get(request, "scenario"), error);
    } else if (has_begun(self, error)) {
        answer = command(self, request, error);
    }
    if (answer) {
        json_t *status = commands_status(&self->commands);
        scene_builder_show_status(&self->live.builder, status);
        json_decref(status);
    }
    pthread_mutex_unlock(&self->live.lock);
    return answer;
}

static json_t *take_snapshot(LiveRun *live, Error *error) {
    LocalRun *self = (LocalRun *)live;
    pthread_mutex_lock(&self->live.lock);
    json_t *snapshot = has_begun(self, error) ? commands_snapshot(&self->commands) : NULL;
    pthread_mutex_unlock(&self->live.lock);
    return snapshot;
}

LiveRun *local_run_new(void) {
    LocalRun *self = live_run_new(sizeof *self);
    self->live.obey = obey;
    self->live.snapshot = take_snapshot;
    self->live.clear = clear;
    self->launcher.options.mode = MODE_IN_PROCESS;
    self->commands.launcher = &self->launcher;
    return &self->live;
}
