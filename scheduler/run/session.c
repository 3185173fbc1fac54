#include "scheduler/run/session.h"

#include "common/clock.h"
#include "common/log.h"
#include "scheduler/control/server.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/render/render.h"
#include "scheduler/report/console.h"
#include "scheduler/report/records.h"
#include "scheduler/report/summary.h"
#include "scheduler/report/trace.h"

typedef struct {
    const SessionOptions *options;
    Run *run;
    Stage stage;
    Control *control; // or NULL
    Trace trace;
    Trace copy; // for rendering, when the trace is not a file that can be read back
    Timings timings;
    bool chatty;
} Session;

// Takes over the record.
static bool record(Session *self, json_t *json, Error *error) {
    bool ok = trace_write(&self->trace, json, error) && trace_write(&self->copy, json, error);
    control_broadcast(self->control, json);
    json_decref(json);
    return ok;
}

static bool has_audience(const Session *self) {
    return trace_is_open(&self->trace) || trace_is_open(&self->copy) ||
           control_has_subscribers(self->control);
}

static bool play_round(Session *self, Error *error) {
    Run *run = self->run;
    double began = self->options->json ? clock_seconds() : 0;
    world_begin_round(run->world);
    Phrase heading = self->chatty ? console_heading(run) : (Phrase){""};
    if (!run_play_round(run, self->stage.swarm, error)) {
        return false;
    }
    if (self->options->json) {
        timings_add(&self->timings, clock_seconds() - began);
    }
    if (has_audience(self) && !record(self, round_record(run->world), error)) {
        return false;
    }
    if (self->chatty) {
        console_round(run->world, &heading, self->stage.hub != NULL);
    }
    return true;
}

static bool play(Session *self, Error *error) {
    Swarm *swarm = self->stage.swarm;
    double began = clock_seconds();
    bool needs_robots = run_is_open(self->run) || self->options->stay;
    if (needs_robots && !swarm->gather(swarm, self->run->world, error)) {
        return false;
    }
    self->timings.start_seconds = clock_seconds() - began;
    for (;;) {
        Cue cue = run_is_open(self->run) ? CUE_ROUND : CUE_END;
        cue = self->control ? control_cue(self->control) : cue;
        if (cue == CUE_END) {
            return true;
        }
        if (cue == CUE_ROUND && !play_round(self, error)) {
            return false;
        }
        // Ending a run that was only staying up interrupts nothing.
        if (cue == CUE_WAIT && !swarm->idle(swarm, error)) {
            return !run_is_open(self->run) && error->status != STATUS_BROKEN;
        }
    }
}

static bool prepare(Session *self, Error *error) {
    const World *world = self->run->world;
    for (size_t i = 0; i < world->step_count; i++) {
        if (!mode_allows(self->options->stage.mode, &world->script[i].step, error)) {
            return false;
        }
    }
    return stage_prepare(&self->stage, &self->options->stage, world->scenario, error);
}

// The trace is opened last: a run that cannot start must leave an older one as it was.
static bool open_all(Session *self, Error *error) {
    const SessionOptions *options = self->options;
    const Scenario *scenario = self->run->world->scenario;
    ControlOptions control = {options->control, options->paused, options->stay, options->quiet};
    bool controlled = options->stage.mode != MODE_IN_PROCESS || options->control ||
                      options->paused || options->stay;
    if ((options->control && !control_check_path(options->control, error)) ||
        !stage_open(&self->stage, scenario, controlled, error) ||
        (controlled && !control_new(&self->control, &control, &self->stage, self->run, error)) ||
        (options->trace && !trace_open(&self->trace, options->trace, options->keep, error))) {
        return false;
    }
    if (options->render_count && !trace_can_be_read(&self->trace) &&
        !trace_open_unnamed(&self->copy, error)) {
        return false;
    }
    return options->resumed || !has_audience(self) || record(self, start_record(scenario), error);
}

static int report(Session *self, int status) {
    const SessionOptions *options = self->options;
    Error error;
    json_t *end = end_record(self->run);
    bool written = record(self, json_incref(end), &error) && trace_sync(&self->trace, &error);
    status = written ? status : error_report(&error);
    control_destroy(&self->control);
    swarm_destroy(&self->stage.swarm);
    summary_warn_of_losses(self->run);
    if (options->json) {
        summary_print_json(end, self->run, &self->timings, self->stage.hub);
    } else if (!options->trace || strcmp(options->trace, "-") != 0) {
        summary_print(self->run, self->stage.hub, self->chatty);
    }
    json_decref(end);
    const char *source = trace_is_open(&self->copy) ? self->copy.path : self->trace.path;
    for (size_t i = 0; written && i < options->render_count; i++) {
        if (!render_trace(source, options->renders[i], ALL_ROUNDS, &error)) {
            error.status = STATUS_BROKEN;
            status = error_report(&error);
        }
    }
    return status;
}

int session_play(Run *run, const SessionOptions *options) {
    bool piped = options->trace && strcmp(options->trace, "-") == 0;
    Session self = {options, run, .trace = NO_TRACE, .copy = NO_TRACE,
                    .chatty = !options->json && !options->quiet && !piped};
    Error error;
    int status = STATUS_OK;
    interrupt_install();
    bool prepared = prepare(&self, &error);
    if (prepared && options->count_only) {
        printf("%zu\n", run->world->count);
    } else if (prepared && open_all(&self, &error)) {
        if (self.chatty) {
            console_start(run->world);
        }
        if (play(&self, &error)) {
            status = run_passed(run) ? STATUS_OK : STATUS_NOT_FORMED;
        } else {
            status = error.status == STATUS_BROKEN ? error_report(&error) : (int)error.status;
            progress_interrupt(&run->progress, error.message);
            status = status == STATUS_NOT_FORMED && run_passed(run) ? STATUS_OK : status;
        }
        status = report(&self, status);
    } else {
        status = error_report(&error);
    }
    control_destroy(&self.control);
    stage_close(&self.stage);
    trace_close(&self.trace);
    trace_close(&self.copy);
    timings_free(&self.timings);
    return status;
}
