// The flags that say who computes the moves, and how they are reached.
#pragma once

#include "scheduler/cli/command.h"
#include "scheduler/run/stage.h"

extern const Flag STAGE_FLAGS[];

#define STAGE_GROUP                                                                                \
    { "The robots:", STAGE_FLAGS }

// `usual` is the mode where no flag asks for another. The options borrow from `arguments`.
bool stage_options_from(const Arguments *arguments, SwarmMode usual, StageOptions *options,
                        Error *error);
