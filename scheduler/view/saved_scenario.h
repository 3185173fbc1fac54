// A run, with all that was done to it live, as a scenario that plays the same rounds.
#pragma once

#include "common/error.h"

#include <jansson.h>

// From an answer to `snapshot`. `revived_after` is a scene builder's. Gives the file's text, which
// the caller frees, or NULL and an error.
char *saved_scenario_text(json_t *snapshot, size_t revived_after, Error *error);
