// Small aids to forking, signals and wait statuses.
#pragma once

#include <signal.h>
#include <stdbool.h>

// fork(), which logs a failure.
pid_t fork_robot(size_t number, size_t count);

// Asks for `signal` when the parent dies. False if it already has.
bool follow(pid_t parent, int signal);

// Returns them as a set. `before` may be NULL.
sigset_t block_signals(const int *signals, size_t count, sigset_t *before);

// A wait status as a shell gives it.
int shell_status(int status);
