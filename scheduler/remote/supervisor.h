// Keeps robot processes as the world's marks and --on-loss want them: the scheduler's own by
// signals, and others by orders to their parents, which the caller sends.
#pragma once

#include "scheduler/remote/roster.h"

// Starts, kills and thaws. With `renew`, every running robot gets a new process.
bool supervisor_start(Roster *roster, const World *world, bool renew, Error *error);

// Call once they have joined, so that a process can be started and frozen for one round.
void supervisor_freeze(Roster *roster, const World *world);

// This and the next need a roster that has children.
bool supervisor_replace(Roster *roster, size_t seat, Error *error);

// Sees to the processes that have ended of themselves.
bool supervisor_reap(Roster *roster, Error *error);
