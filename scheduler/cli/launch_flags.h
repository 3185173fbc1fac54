// The flags that say who computes the moves, and how they are reached.
#pragma once

#include "scheduler/cli/command.h"
#include "scheduler/job/decider_flags.h"
#include "scheduler/remote/launcher.h"

extern const Flag LAUNCH_FLAGS[];

#define LAUNCH_GROUP                                                                               \
    { "The robots:", LAUNCH_FLAGS }

// `usual` is the mode where no flag asks for another. The options borrow from `arguments`.
bool launch_options_from(const Arguments *arguments, SwarmMode usual, LaunchOptions *options,
                         Error *error);
