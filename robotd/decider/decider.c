#include "robotd/decider/decider.h"

#include "common/bounds.h"
#include "common/memory.h"

#include <string.h>

Decider decider_new(const Algorithm *algorithm, const DeciderOptions *options) {
    return (Decider){.options = *options,
                     .built_in = decider_is_users(options) ? NULL : algorithm->decide,
                     .explains =
                         options->wants_why && !decider_is_users(options) ? algorithm : NULL};
}

void decider_free(Decider *self) {
    program_destroy(&self->program);
    free(self->scratch.next);
    bytes_free(&self->answers);
    *self = (Decider){0};
}

bool decider_drop_looks(Decider *self) {
    program_destroy(&self->program);
    bytes_free(&self->answers);
    return false;
}

bool decider_start(Decider *self, Error *error) {
    const DeciderOptions *options = &self->options;
    if (options->program && !self->program) {
        self->program = program_start(options->program, options->timeout, &options->caller, error);
    }
    return self->program || !options->program;
}

// It sees what a program would, and is held to the same limits.
static bool call_back(const Decider *self, View view, Decision *decision, Error *error) {
    cs_point *points = memcpy(self->scratch.next, view.points, view.count * sizeof *points);
    size_t own = view_own_index(&view);
    points[own] = points[0];
    points[0] = (cs_point){0, 0};
    cs_look look = {.size = sizeof look,
                    .faults = view.faults,
                    .count = view.count,
                    .points = points,
                    .lights = view.lights,
                    .colours = view.colours,
                    .visibility = view.visibility,
                    .random = view.random};
    cs_move move = {.light = SAME_LIGHT};
    if (self->options.callback(self->options.context, &look, &move) != 0) {
        return broken(error, "the function failed");
    }
    *decision = (Decision){{move.to.x, move.to.y}, move.light};
    if (!(fabs(decision->to.x) <= MAX_MOVE && fabs(decision->to.y) <= MAX_MOVE)) {
        return broken(error, "the function's move is not finite, or is beyond %g", MAX_MOVE);
    }
    return decision->light == SAME_LIGHT || (size_t)decision->light < view.colours ||
           broken(error, "the function sets light %d, and there are %zu colours", decision->light,
                  view.colours);
}

bool decider_send(Decider *self, const View *view, Error *error) {
    if (self->options.program) {
        return (decider_start(self, error) && program_send(self->program, view, error)) ||
               decider_drop_looks(self);
    }
    if (scratch_size_for(view->count) > self->scratch.left) {
        free(self->scratch.next);
        self->scratch = scratch_new(view->count);
    }
    Decision decision = self->built_in ? self->built_in(view, self->scratch) : go_to((Point){0, 0});
    bool ok = self->built_in || call_back(self, *view, &decision, error);
    if (self->explains) {
        self->why = algorithm_why(self->explains, view, self->scratch);
    }
    bytes_add(&self->answers, &decision, sizeof decision);
    return ok || decider_drop_looks(self);
}

bool decider_receive(Decider *self, Decision *decision, Error *error) {
    if (self->options.program) {
        return program_receive(self->program, decision, &self->why, error) ||
               decider_drop_looks(self);
    }
    memcpy(decision, bytes_front(&self->answers), sizeof *decision);
    self->answers.start += sizeof *decision;
    return true;
}

bool decider_finish(Decider *self, Error *error) {
    bool ok = !self->program || program_finish(self->program, error);
    program_destroy(&self->program);
    return ok;
}
