// Two ways to start robots for a scheduler, each of which ties their lives to its own.
// Robots are forked before there is a ZeroMQ context, which costs far less than an exec for each.
#pragma once

#include "robotd/options.h"

// For a scheduler: forks the robots, writes each pid_t to SPAWN_PIDS and exits, so that they become
// the scheduler's own children. They start when it closes SPAWN_GATE.
int fork_for_scheduler(const Options *options);

// For a scheduler: runs a user's command, and kills all that it started when the command or the
// scheduler ends, or on SIGTERM. It then exits, and so returns only if it could not begin.
int fork_and_guard_command(const Options *options);
