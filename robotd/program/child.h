// A running command, with our ends of its standard streams. None of them blocks.
#pragma once

#include "common/error.h"

#include <sys/types.h>

typedef struct {
    pid_t keeper;
    int input, output, errors; // each is -1 once closed
    int unread;   // the command's end of its input. Holding it means no write can raise SIGPIPE.
    int lifeline; // gives the command's wait status, as an int, when it ends
    bool lacks_terminal; // it was to write to one, and none could be had
} Child;

// Its output is a terminal or else a pipe. Stop it even after a failure.
bool child_start(Child *self, const char *command, bool on_terminal, Error *error);

// Whether the command has read all that was written to it.
bool child_has_read_all(const Child *self);

// Kills the command and all that it started, and waits until they have gone. Safe to repeat.
void child_stop(Child *self);

void close_once(int *descriptor);
