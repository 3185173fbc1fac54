#include "robotd/decider.h"

#include "common/log.h"
#include "common/memory.h"

#include <string.h>

// In seconds, for a scheduler that names none.
static const double USUAL_TIMEOUT = 10;

Decider decider_new(const Options *options) {
    const Algorithm *algorithm = options->algorithm ? options->algorithm : ALGORITHMS[0];
    return (Decider){options, options->program ? &PROGRAM_ALGORITHM : algorithm,
                     .timeout = USUAL_TIMEOUT};
}

void decider_free(Decider *self) {
    program_destroy(&self->program);
    free(self->scratch.next);
}

const Error *decider_end_run(Decider *self) {
    bool clean = !self->program || program_finish(self->program, &self->failure);
    program_destroy(&self->program);
    return clean ? NULL : &self->failure;
}

static bool start_program(Decider *self, Error *error) {
    if (!self->program) {
        ProgramHooks hooks = {.show_errors = self->options->shows_errors ? log_quote : NULL};
        self->program = program_start(self->options->program, self->timeout, &hooks, error);
    }
    return self->program != NULL;
}

bool decider_prepare(Decider *self, const char *named, double timeout, Error *error) {
    if (self->options->program) {
        if (timeout > 0 && timeout != self->timeout) {
            self->timeout = timeout;
            program_destroy(&self->program);
        }
        // It starts while the others join, unless it has just failed.
        return (self->token && !self->decided) || start_program(self, error);
    }
    if (self->options->algorithm) {
        return true;
    }
    const Algorithm *algorithm = named[0] ? algorithm_named(named) : ALGORITHMS[0];
    if (algorithm) {
        self->algorithm = algorithm;
        return true;
    }
    if (strcmp(named, PROGRAM_ALGORITHM.name) == 0) {
        return broken(error, "the run is for a program, which a scheduler cannot send; "
                             "start robotd with --program");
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

static bool ask_program(Decider *self, uint64_t token, const View *view) {
    if (token == 0 || token != self->token) {
        self->token = token;
        self->decided = start_program(self, &self->failure) &&
                        program_decide(self->program, view, &self->decision, &self->failure);
    }
    if (!self->decided) {
        program_destroy(&self->program);
    }
    return self->decided;
}

const Error *decider_decide(Decider *self, uint64_t token, const View *view, Decision *decision) {
    if (self->options->program) {
        bool decided = ask_program(self, token, view);
        *decision = self->decision;
        return decided ? NULL : &self->failure;
    }
    if (!can_read(self->algorithm, view, &self->failure)) {
        return &self->failure;
    }
    if (self->scratch.left < scratch_size_for(view->count)) {
        free(self->scratch.next);
        self->scratch = scratch_new(view->count);
    }
    *decision = self->algorithm->decide(view, self->scratch);
    return NULL;
}
