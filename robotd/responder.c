#include "robotd/responder.h"

#include "common/log.h"
#include "robotd/guard.h"

#include <string.h>

// In seconds, for a scheduler that names none.
static const double USUAL_TIMEOUT = 10;

static void choose(Responder *self, const Algorithm *algorithm, double timeout, bool wants_why) {
    const DeciderOptions *old = &self->decider.options;
    if (algorithm != self->algorithm || timeout != old->timeout || wants_why != old->wants_why) {
        DeciderOptions options = {.program = self->options->program,
                                  .callback = self->options->plugin.decide,
                                  .timeout = timeout,
                                  .wants_why = wants_why};
        options.caller.show_errors = self->options->shows_errors ? log_quote : NULL;
        decider_free(&self->decider);
        self->decider = decider_new(algorithm, &options);
        self->algorithm = algorithm;
    }
}

Responder responder_new(const Options *options) {
    const Algorithm *algorithm = options->algorithm ? options->algorithm : ALGORITHMS[0];
    Responder self = {.options = options};
    choose(&self, options->program || options->plugin.decide ? &PROGRAM_ALGORITHM : algorithm,
           USUAL_TIMEOUT, false);
    return self;
}

bool responder_prepare(Responder *self, const Call *roll_call, Error *error) {
    const char *named = roll_call->algorithm.text;
    double timeout = roll_call->timeout;
    if (self->algorithm == &PROGRAM_ALGORITHM) {
        choose(self, self->algorithm, timeout > 0 ? timeout : self->decider.options.timeout, false);
        // It starts while the others join, unless it has just failed.
        return (self->token && !self->decided) || decider_start(&self->decider, error);
    }
    const Algorithm *algorithm = named[0] ? algorithm_named(named) : ALGORITHMS[0];
    algorithm = self->options->algorithm ? self->options->algorithm : algorithm;
    if (algorithm) {
        choose(self, algorithm, USUAL_TIMEOUT, roll_call->wants_why);
        return true;
    }
    if (strcmp(named, PROGRAM_ALGORITHM.name) == 0) {
        return broken(error, "the run is for a program, which a scheduler cannot send; "
                             "start robotd with --program or --plugin");
    }
    return broken(error,
                  "the scheduler names the algorithm '%s', which robotd " PROJECT_VERSION
                  " does not have",
                  named);
}

static bool can_read(const Algorithm *algorithm, const View *view, Error *error) {
    if (algorithm->most_faults && (view->faults < 1 || view->faults > algorithm->most_faults)) {
        return broken(error, "it runs %s, which needs f from 1 to %zu, and f is %zu",
                      algorithm->name, algorithm->most_faults, view->faults);
    }
    if (algorithm->is_random && view->random < 0) {
        return broken(error, "it runs %s, which needs a random number, and the look has none",
                      algorithm->name);
    }
    return view->colours >= algorithm->colours ||
           broken(error, "it runs %s, which needs lights of %zu colours, and the run has %zu",
                  algorithm->name, algorithm->colours, view->colours);
}

bool responder_answer(Responder *self, uint64_t token, const View *view) {
    bool is_program = self->algorithm == &PROGRAM_ALGORITHM;
    if (!is_program || token == 0 || token != self->token) {
        self->token = token;
        self->decided = (is_program || can_read(self->algorithm, view, &self->failure)) &&
                        (self->options->plugin.decide ? guard_decide : decider_decide)(
                            &self->decider, view, &self->decision, &self->failure);
    }
    return self->decided;
}
