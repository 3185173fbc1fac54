// The robot processes that this scheduler started: one for each robot number.
#pragma once

#include "scheduler/remote/spawner.h"

#include <stdint.h>

typedef struct Children Children;

#define NO_ROBOT SIZE_MAX

// Takes over the spawner. Starts nothing yet.
Children *children_new(size_t count, const ChildOptions *options, Spawner *spawner);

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
