#include "robotd/decider.h"

#include "common/memory.h"

#include <string.h>

Decider decider_new(const Options *options) {
    return (Decider){options, options->algorithm ? options->algorithm : ALGORITHMS[0]};
}

void decider_free(Decider *self) { free(self->scratch.next); }

void decider_end_run(Decider *self) { (void)self; }

bool decider_prepare(Decider *self, const char *named, double timeout, Error *error) {
    (void)timeout;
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

const char *decider_decide(Decider *self, uint64_t token, const View *view, Decision *decision) {
    (void)token;
    if (!can_read(self->algorithm, view, &self->failure)) {
        return self->failure.message;
    }
    if (self->scratch.left < scratch_size_for(view->count)) {
        free(self->scratch.next);
        self->scratch = scratch_new(view->count);
    }
    *decision = self->algorithm->decide(view, self->scratch);
    return NULL;
}
