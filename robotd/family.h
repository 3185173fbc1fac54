// Three ways to start robots, each of which ties their lives to their starter's.
// Robots are forked before there is a ZeroMQ context, which costs far less than an exec for each.
#pragma once

#include "robotd/options.h"

// --count K: forks K robots and waits for them. Returns the worst exit status.
int family_supervise(const Options *options);

// For a scheduler: forks the robots, writes each pid_t to HATCH_PIDS and exits, so that they become
// the scheduler's own children. They start when it closes HATCH_GATE.
int family_hatch(const Options *options);

// For a scheduler: runs a user's command in our process group, and kills the group when either the
// command or the scheduler ends.
int family_keep(const Options *options);

enum { HATCH_PIDS = 3, HATCH_GATE = 4 };
