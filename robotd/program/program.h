// An algorithm as a program: a command that reads one look a line, and answers each with a line.
//
// A Program belongs to one thread at a time, and any number may run at once. After a failure the
// command has been ended, and every later call fails with the same error.
#pragma once

#include "common/error.h"
#include "robotd/program/digits.h"

typedef struct Program Program;

// How a program's owner hears of it. Any may be NULL.
typedef struct {
    // Asked many times a second during a wait. It ends the wait by filling in the error and giving
    // false.
    bool (*may_go_on)(Error *error);
    Warn *warn;
    void (*show_errors)(const char *line, size_t length); // each line of its standard error
} ProgramHooks;

// Runs the command with /bin/sh -c. It has `timeout` seconds to start, and as long for each answer.
// `hooks` may be NULL. A command that does not exist is reported with the first look.
Program *program_start(const char *command, double timeout, const ProgramHooks *hooks,
                       Error *error);

// One look and its answer. No other look may be in flight.
bool program_decide(Program *self, const View *view, Decision *decision, Error *error);

// Any number of looks may be sent before their answers are received, in order. The view is copied.
bool program_send(Program *self, const View *view, Error *error);
bool program_receive(Program *self, Decision *decision, Error *error);

// Closes the program's input, and fails if it then turns out to have written a line too many.
// A stray line that looks like an answer may show no sooner, so call this before trusting a result.
// No look may be in flight, and none may follow.
bool program_finish(Program *self, Error *error);

// Ends the command and everything that it started. That happens too if this process is killed.
void program_destroy(Program **self);
