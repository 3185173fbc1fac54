// Whatever answers looks: a built-in algorithm, a program or a callback. Each thread has its own.
#pragma once

#include "common/caller.h"
#include "common/view.h"
#include "robotd/algorithm/algorithm.h"
#include "robotd/decider/callback.h"
#include "robotd/program/bytes.h"
#include "robotd/program/program.h"

// A program or a callback takes the place of the built-in algorithm.
typedef struct {
    const char *program;
    double timeout; // for each of its answers
    cs_decide *callback;
    cs_decide_many *callback_for_many; // in place of that
    void *context;                     // the callback's
    const char *plugin;                // the file that the callback is from, or NULL
    bool wants_why;                    // of a built-in algorithm
    Caller caller;
} DeciderOptions;

// The user's own code: it may toss coins, or go by its frame.
static inline bool decider_is_users(const DeciderOptions *options) {
    return options->program || options->callback || options->callback_for_many;
}

// What tells the user's code from another's, as far as anything does. NULL for a built-in
// algorithm.
static inline const char *decider_name(const DeciderOptions *options) {
    const char *file = options->program ? options->program : options->plugin;
    return file || !decider_is_users(options) ? file : "function";
}

// It is fast only if it is sent many looks before an answer is needed.
static inline bool decider_wants_many(const DeciderOptions *options) {
    return options->program || options->callback_for_many;
}

typedef struct {
    DeciderOptions options;
    DecideFunction *built_in;  // or NULL
    Program *program;          // while it runs
    const Algorithm *explains; // the same algorithm, if it is to say why; or NULL
    Why why;                   // of the user's last answer, or of that algorithm's last look
    Scratch scratch;
    Bytes answers; // made at once, and not yet received: each Decision, and a callback's Why
    LookQueue queue;
} Decider;

// Starts and allocates nothing yet.
Decider decider_new(const Algorithm *algorithm, const DeciderOptions *options);
void decider_free(Decider *self);

// Gives a program a head start. Otherwise it starts with the first look.
bool decider_start(Decider *self, Error *error);

// Any number of looks may be sent before their answers are received, in order, and a program is
// fast only that way. A failure drops all that are in flight, and the next look starts afresh.
bool decider_send(Decider *self, const View *view, Error *error);
bool decider_receive(Decider *self, Decision *decision, Error *error);

// As after a failure. Is false, so that a failure can end in it.
bool decider_drop_looks(Decider *self);

// One look and its answer, with no other in flight.
static inline bool decider_decide(Decider *self, const View *view, Decision *decision,
                                  Error *error) {
    if (self->built_in && !self->explains && scratch_size_for(view->count) <= self->scratch.left) {
        *decision = self->built_in(view, self->scratch);
        return true;
    }
    if (self->options.callback && scratch_size_for(view->count) <= self->scratch.left) {
        return callback_ask(self->options.callback, self->options.context, view, self->scratch.next,
                            decision, &self->why, error);
    }
    return decider_send(self, view, error) && decider_receive(self, decision, error);
}

// Ends a program, and fails if it turns out to have written a line too many. That may show no
// sooner, so call this before trusting a result. No look may be in flight.
bool decider_finish(Decider *self, Error *error);
