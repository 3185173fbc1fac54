// The flags that say who computes the moves, and how they are reached.
#pragma once

#include "scheduler/cli/command.h"
#include "scheduler/swarm/launcher.h"

extern const Flag LAUNCH_FLAGS[];

#define LAUNCH_GROUP                                                                               \
    { "The robots:", LAUNCH_FLAGS }

#define FLAG_SHOW_STDERR                                                                           \
    { "--show-stderr", NULL, "Show all that a --program writes to standard error" }

// They heed signals, and write to standard error.
const ProgramHooks *program_hooks_from(const Arguments *arguments);

// `usual` is the mode where no flag asks for another. The options borrow from `arguments`.
bool launch_options_from(const Arguments *arguments, SwarmMode usual, LaunchOptions *options,
                         Error *error);
