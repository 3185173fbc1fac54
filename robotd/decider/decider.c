#include "robotd/decider/decider.h"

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
    look_queue_free(&self->queue);
    *self = (Decider){0};
}

bool decider_drop_looks(Decider *self) {
    program_destroy(&self->program);
    bytes_free(&self->answers);
    look_queue_free(&self->queue);
    return false;
}

bool decider_start(Decider *self, Error *error) {
    const DeciderOptions *options = &self->options;
    if (options->program && !self->program) {
        self->program = program_start(options->program, options->timeout, &options->caller, error);
    }
    return self->program || !options->program;
}

bool decider_send(Decider *self, const View *view, Error *error) {
    if (self->options.program) {
        return (decider_start(self, error) && program_send(self->program, view, error)) ||
               decider_drop_looks(self);
    }
    if (self->options.callback_for_many) {
        look_queue_add(&self->queue, view);
        return true;
    }
    if (scratch_size_for(view->count) > self->scratch.left) {
        free(self->scratch.next);
        self->scratch = scratch_new(view->count);
    }
    Decision decision = self->built_in ? self->built_in(view, self->scratch) : go_to((Point){0, 0});
    bool ok = self->built_in || callback_ask(self->options.callback, self->options.context, view,
                                             self->scratch.next, &decision, &self->why, error);
    if (self->explains) {
        self->why = algorithm_why(self->explains, view, self->scratch);
    }
    bytes_add(&self->answers, &decision, sizeof decision);
    if (self->options.callback) {
        bytes_add(&self->answers, &self->why, sizeof self->why);
    }
    return ok || decider_drop_looks(self);
}

bool decider_receive(Decider *self, Decision *decision, Error *error) {
    if (self->options.program) {
        return program_receive(self->program, decision, &self->why, error) ||
               decider_drop_looks(self);
    }
    if (self->options.callback_for_many) {
        return look_queue_take(&self->queue, self->options.callback_for_many, self->options.context,
                               decision, &self->why, error) ||
               decider_drop_looks(self);
    }
    memcpy(decision, bytes_front(&self->answers), sizeof *decision);
    self->answers.start += sizeof *decision;
    if (self->options.callback) {
        memcpy(&self->why, bytes_front(&self->answers), sizeof self->why);
        self->answers.start += sizeof self->why;
    }
    return true;
}

bool decider_finish(Decider *self, Error *error) {
    bool ok = !self->program || program_finish(self->program, error);
    program_destroy(&self->program);
    return ok;
}
