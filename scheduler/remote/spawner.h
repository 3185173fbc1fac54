// Starts robot processes: the robotd beside this program, or a user's command under its guard.
#pragma once

#include "common/wire/address.h"
#include "scheduler/remote/network_options.h"

#include <sys/types.h>

typedef struct Spawner Spawner;

// Fails if there is no robotd beside this program.
// A user's command connects to `address`, and so does robotd if `local` is empty.
Spawner *spawner_new(const NetworkOptions *options, const Address *address, LocalName local,
                     Error *error);
void spawner_destroy(Spawner **self);

// `*guard` leads the process group of the command.
bool spawner_start_command(const Spawner *self, pid_t *guard, Error *error);

// Fills in the process id of each that was started, even after a failure.
bool spawner_start_robotds(const Spawner *self, pid_t *pids, size_t count, Error *error);
