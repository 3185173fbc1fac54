// One copy of a user's program, which answers for every robot over a pipe.
#pragma once

#include "robotd/program/program.h"
#include "scheduler/swarm/swarm.h"

struct Hub;

// Serves any world of up to `robots` robots. The command starts with the first look, and again with
// the next look after a failure. It keeps `hub`, which may be NULL, attended.
Swarm *piped_swarm_new(const char *command, double timeout, const ProgramHooks *hooks,
                       size_t robots, struct Hub *hub);
