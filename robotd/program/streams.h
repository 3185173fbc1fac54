// Moves bytes to and from a command, in every direction at once, so that no full pipe can stall it.
#pragma once

#include "common/caller.h"
#include "robotd/program/bytes.h"
#include "robotd/program/child.h"

enum { ERRORS_TAIL = 2500 };

typedef struct {
    const char *command;
    Caller caller;
    Child child;
    Bytes unsent;
    Bytes received;
    bool has_spoken;          // it has written something that is no echo of its input
    Bytes opening;            // until then, all that was written to it
    size_t echoed;            // ... and how much of that has come back
    size_t lines;             // whole ones in `received`
    size_t open_line;         // how many bytes follow the last of them
    char errors[ERRORS_TAIL]; // the end of its standard error
    size_t errors_kept;
    Bytes unshown;            // a line of it that has not ended
    size_t errors_since_line; // bytes, since the last line of output
    bool ended;
    int status; // as wait() gives it; -1 if unknown
} Streams;

// Free it even after a failure.
bool streams_open(Streams *self, const char *command, const Caller *caller, Error *error);

// Writes as much of the first `most` unsent bytes as the pipe will take.
void streams_write(Streams *self, size_t most);

// Waits at most `ms` for anything to read, or with `writing` for room to write, and does it.
void streams_exchange(Streams *self, bool writing, int ms);

// Takes the first of `lines`, without its newline. It is good until the next exchange.
const char *streams_take_line(Streams *self, size_t *length);

// Takes the last of its standard error, and ends it.
void streams_stop(Streams *self);

void streams_free(Streams *self);
