// An algorithm as a program: a command that reads one look a line, and answers each with a line.
// It belongs to one thread at a time. After a failure, it can only be destroyed.
#pragma once

#include "common/caller.h"
#include "common/view.h"

typedef struct Program Program;

// Runs the command with /bin/sh -c. It has `timeout` seconds to start, and as long for each answer.
// A command that does not exist is reported with the first look.
Program *program_start(const char *command, double timeout, const Caller *caller, Error *error);

// As in robotd/decider/decider.h. After finishing, no look may follow.
bool program_send(Program *self, const View *view, Error *error);
bool program_receive(Program *self, Decision *decision, Error *error);
bool program_finish(Program *self, Error *error);

// Ends the command and everything that it started. That happens too if this process is killed.
void program_destroy(Program **self);
