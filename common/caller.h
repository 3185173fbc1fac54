// Whoever set the engine to work. The engine prints nothing and knows of no signals: it asks here.
#pragma once

#include "common/error.h"

#include <stdatomic.h>

// Anything may be NULL. The functions are called from every thread that the work has.
typedef struct {
    const atomic_bool *cancelled; // set it at any time, from a signal handler too
    void *context;
    // Asked many times a second. It ends the work by filling in the error and giving false.
    bool (*may_go_on)(void *context, Error *error);
    void (*warn)(void *context, const char *text);
    void (*show_errors)(void *context, const char *line, size_t length); // a program's stderr
} Caller;

static inline bool caller_check(const Caller *self, Error *error) {
    if (self->cancelled && *self->cancelled) {
        error_format(error, STATUS_CANCELLED, "cancelled");
        return false;
    }
    return !self->may_go_on || self->may_go_on(self->context, error);
}
