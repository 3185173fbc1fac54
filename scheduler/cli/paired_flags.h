// The flags that `scheduler test` finds beside a scenario: NAME.flags, for NAME.yaml. They are
// kept out of the scenario so that `run`, and every other command, starts nothing that a file
// names.
#pragma once

#include "scheduler/cli/command.h"

// Appends them to `arguments`, but for those that it overrules. `groups` are the flags that a run
// takes, and end with one that is empty. Without such a file, nothing changes.
bool paired_flags_add(const char *scenario, const FlagGroup *groups, Arguments *arguments,
                      Error *error);
