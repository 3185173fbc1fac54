// The robot processes that this scheduler started: one for each robot number.
#pragma once

#include "common/wire/address.h"
#include "scheduler/swarm/network_options.h"

#include <stdint.h>
#include <sys/types.h>

typedef struct Children Children;

#define NO_ROBOT SIZE_MAX

// Fails if there is no robotd beside this program. Starts nothing yet.
// A user's command connects to `address`, and so does robotd if `local` is empty.
Children *children_new(size_t count, const NetworkOptions *options, const Address *address,
                       LocalName local, Error *error);

// Kills and reaps whatever is left.
void children_destroy(Children **self);

// Starts those that are listed, none of which may be alive.
bool children_start(Children *self, const size_t *robots, size_t count, Error *error);

bool children_alive(const Children *self, size_t robot);
bool children_run_command(const Children *self, size_t robot);
pid_t children_pid(const Children *self, size_t robot); // 0 if not alive

// The robot that a process belongs to, or NO_ROBOT.
size_t children_owner(const Children *self, pid_t process);

void children_signal(const Children *self, size_t robot, int signal);

// Kills and reaps it, if it is alive.
void children_end(Children *self, size_t robot);

// A robot whose process has ended of itself, with its wait status; NO_ROBOT if there is none.
size_t children_reap(Children *self, int *status);
