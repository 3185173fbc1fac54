// The user's program: a command that reads lines, such as looks, and answers each with a line.
// It belongs to one thread at a time. After a failure, it can only be destroyed.
#pragma once

#include "common/caller.h"
#include "common/view.h"
#include "common/why.h"

typedef struct Program Program;

// Runs the command with /bin/sh -c. It has `timeout` seconds to start, and as long for each answer.
// A command that does not exist is reported with the first look.
Program *program_start(const char *command, double timeout, const Caller *caller, Error *error);

// What messages call a program that is no algorithm, and one of its lines.
typedef struct {
    const char *name, *input;
} ProgramRole;

Program *program_start_as(ProgramRole role, const char *command, double timeout,
                          const Caller *caller, Error *error);

// Gives NULL, or what is wrong with the line.
typedef const char *ReadAnswer(const char *line, size_t length, void *result);

// Any line, without its newline, and its answer. No other may be in flight.
bool program_ask(Program *self, const char *line, ReadAnswer *read, void *result, Error *error);

// As in robotd/decider/decider.h. After finishing, no look may follow.
bool program_send(Program *self, const View *view, Error *error);
bool program_receive(Program *self, Decision *decision, Why *why, Error *error);
bool program_finish(Program *self, Error *error);

// Ends the command and everything that it started. That happens too if this process is killed.
void program_destroy(Program **self);
