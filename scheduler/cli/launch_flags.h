// The flags that say who computes the moves, and how they are reached.
#pragma once

#include "scheduler/cli/command.h"
#include "scheduler/remote/launcher.h"

extern const Flag LAUNCH_FLAGS[];

#define LAUNCH_GROUP                                                                               \
    { "The robots:", LAUNCH_FLAGS }

#define FLAG_SHOW_STDERR                                                                           \
    { "--show-stderr", NULL, "Show all that a --program or a --judge writes to standard error" }

// --program, --timeout and --show-stderr, for a caller that heeds signals and logs.
bool decider_options_from(const Arguments *arguments, DeciderOptions *options, Error *error);

// `usual` is the mode where no flag asks for another. The options borrow from `arguments`.
bool launch_options_from(const Arguments *arguments, SwarmMode usual, LaunchOptions *options,
                         Error *error);
