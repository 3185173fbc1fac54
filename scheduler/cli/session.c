#include "scheduler/cli/session.h"

#include "common/clock.h"
#include "common/log.h"
#include "scheduler/control/server.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/render/render.h"
#include "scheduler/report/console.h"
#include "scheduler/report/summary.h"
#include "scheduler/run/expectation.h"
#include "scheduler/trace/records.h"
#include "scheduler/trace/resume.h"
#include "scheduler/trace/writer.h"

typedef struct {
    const SessionOptions *options;
    Run *run;
    Launcher launcher;
    Control *control; // or NULL
    LivePage *page;   // or NULL
    Trace trace;
    Trace copy; // for rendering, when the trace is not a file that can be read back
    Timings timings;
    bool chatty;
    double round_began_at;
    Phrase heading;
    Error failure; // of a sync between rounds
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

static Cue cue(void *context) {
    Session *self = context;
    return trace_sync_if_due(&self->trace, &self->failure) ? control_cue(self->control) : CUE_END;
}

static void round_began(void *context) {
    Session *self = context;
    self->round_began_at = self->options->json ? clock_seconds() : 0;
    if (self->chatty) {
        self->heading = console_heading(self->run);
    }
}

static bool round_ended(void *context, Error *error) {
    Session *self = context;
    const Run *run = self->run;
    if (self->options->json) {
        timings_add(&self->timings, clock_seconds() - self->round_began_at);
    }
    if (has_audience(self) && !record(self, round_record(run, run->world), error)) {
        return false;
    }
    if (self->chatty) {
        console_round(run->world, &self->heading, self->launcher.hub != NULL);
    }
    return true;
}

// For JSON, and so not for people.
static bool keeps_standard_output(const SessionOptions *options) {
    return options->json || (options->trace && strcmp(options->trace, "-") == 0);
}

static bool needs_robots(const Session *self) {
    return run_is_open(self->run) || self->options->stay;
}

static bool prepare(Session *self, Error *error) {
    const World *world = self->run->world;
    const LaunchOptions *options = &self->options->launch;
    for (size_t i = 0; i < world->step_count; i++) {
        if (!mode_allows(options->mode, &world->script[i].step, error)) {
            return false;
        }
    }
    return launcher_prepare(&self->launcher, options, self->run->scenario, error) &&
           (!needs_robots(self) || launcher_can_run(options, self->run->scenario, error));
}

static bool write_start(Session *self, Error *error) {
    return trace_cut(&self->trace, 0, error) &&
           (!has_audience(self) || record(self, start_record(self->run), error));
}

static bool open_page(Session *self, Error *error) {
    ClientOptions own = control_admit_own(self->control);
    self->page = live_page_new(self->options->page, &own, self->run->world->count, error);
    return self->page != NULL;
}

// The trace is opened last: a run that cannot start must leave an older one as it was.
static bool open_all(Session *self, Error *error) {
    const SessionOptions *options = self->options;
    ControlOptions control = {options->control, options->paused, options->stay, options->quiet};
    bool controlled = options->launch.mode != MODE_IN_PROCESS || options->control ||
                      options->paused || options->stay;
    if ((options->control && !control_check_path(options->control, error)) ||
        !launcher_open(&self->launcher, self->run->scenario, controlled, error) ||
        (controlled && !control_new(&self->control, &control, &self->launcher, self->run, error)) ||
        (options->page && !open_page(self, error)) ||
        (options->trace &&
         !trace_open(&self->trace, options->trace, options->resumed, &TERMINAL_CALLER, error))) {
        return false;
    }
    if (options->render_count && !trace_can_be_read(&self->trace) &&
        !trace_open_unnamed(&self->copy, error)) {
        return false;
    }
    // A file gets its start record at once, so that it resumes however early we are killed.
    return options->resumed || !trace_can_be_read(&self->trace) || write_start(self, error);
}

// Only now is it known what the robots run. `*refused` says that the trace was left as it was.
static bool gather(Session *self, bool *refused, Error *error) {
    const SessionOptions *options = self->options;
    double began = clock_seconds();
    self->run->lineup.changed = false;
    bool gathered = !needs_robots(self) || run_gather(self->run, self->launcher.swarm, error);
    self->timings.start_seconds = clock_seconds() - began;
    if (options->resumed) {
        *refused = gathered && needs_robots(self) &&
                   !resume_check_robots(options->trace, self->run, self->launcher.swarm,
                                        &options->launch.network.decider, error);
        return !*refused && trace_cut(&self->trace, options->keep, error) && gathered;
    }
    const char *common = lineup_common_name(&self->run->lineup);
    if (common && strcmp(common, PROGRAM_ALGORITHM.name) == 0) {
        self->run->progress.round_limit = options->fresh->max_rounds =
            options->fresh->program_rounds;
    }
    bool written = trace_can_be_read(&self->trace) && !self->run->lineup.changed;
    return (written || write_start(self, error)) && gathered;
}

static int report(Session *self, int status) {
    const SessionOptions *options = self->options;
    Error error;
    json_t *end = end_record(self->run);
    bool written = record(self, json_incref(end), &error) && trace_sync(&self->trace, &error);
    status = written ? status : error_report(&error);
    control_destroy(&self->control);
    summary_warn_of_losses(self->run, self->launcher.swarm);
    swarm_destroy(&self->launcher.swarm);
    if (options->json) {
        summary_print_json(end, self->run, &self->timings, self->launcher.hub);
    } else if (!keeps_standard_output(options)) {
        summary_print(self->run, self->launcher.hub, self->chatty);
    }
    json_decref(end);
    const char *live = trace_is_open(&self->copy) ? self->copy.path : self->trace.path;
    for (size_t i = 0; written && i < options->render_count; i++) {
        if (!render_trace(live, options->renders[i], &(RenderOptions){0}, &error)) {
            error.status = STATUS_BROKEN;
            status = error_report(&error);
        }
    }
    return status;
}

static int play(Session *self) {
    Run *run = self->run;
    Observer observer = {self, self->control ? cue : NULL, round_began, round_ended};
    Error error;
    bool refused = false;
    if (self->page) {
        live_page_announce(self->page, keeps_standard_output(self->options) ? stderr : stdout);
    }
    if (self->chatty) {
        console_start(run);
    }
    bool ok = gather(self, &refused, &error) &&
              run_play(run, self->launcher.swarm, &observer, &error) &&
              self->launcher.swarm->finish(self->launcher.swarm, &error) &&
              users_judge_finish(&run->scenario->judge, &error);
    if (refused) {
        return error_report(&error);
    }
    if (ok && self->failure.status == STATUS_OK) {
        return report(self, run_passed(run) ? STATUS_OK : STATUS_NOT_FORMED);
    }
    error = ok ? self->failure : error;
    int status = error.status == STATUS_BROKEN ? error_report(&error) : (int)error.status;
    progress_interrupt(&run->progress, error.message);
    return report(self, status == STATUS_NOT_FORMED && run_passed(run) ? STATUS_OK : status);
}

int session_play(Run *run, const SessionOptions *options) {
    Session self = {options, run, .trace = NO_TRACE, .copy = NO_TRACE,
                    .chatty = !options->quiet && !keeps_standard_output(options)};
    Error error;
    int status = STATUS_OK;
    interrupt_install();
    run->progress.fails_on_loss = options->launch.fails_on_loss;
    if (run->progress.fails_on_loss && run->lost.count > 0) {
        progress_fail_on_loss(&run->progress, &run->lost);
    }
    bool prepared = prepare(&self, &error);
    if (prepared && options->count_only) {
        printf("%zu\n", run->world->count);
    } else {
        status = prepared && run_judge_start(run, &error) && open_all(&self, &error)
                     ? play(&self)
                     : error_report(&error);
    }
    control_destroy(&self.control);
    live_page_destroy(&self.page);
    launcher_close(&self.launcher);
    trace_close(&self.trace);
    trace_close(&self.copy);
    timings_free(&self.timings);
    return status;
}
