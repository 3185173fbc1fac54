// The `robots` key: a count, a list of positions, or a file.
#pragma once

#include "scheduler/input/document.h"
#include "scheduler/scenario/scenario.h"

typedef enum { FILES_ALLOWED, FILES_REFUSED } FileAccess;

// Fills in the positions, their count and `layout`, and who has crashed if a file says.
// `may_share` lets robots start in one place.
bool start_decode(const Node *root, FileAccess access, bool may_share, Scenario *scenario,
                  Notes *notes, Error *error);
