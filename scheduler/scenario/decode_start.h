// The `robots` key: a count, a list of positions, or a file.
#pragma once

#include "scheduler/scenario/decode.h"

// Fills in the positions, their count and `layout`, and who has crashed if a file says.
bool start_decode(const Node *root, DecodeOptions options, Scenario *scenario, Notes *notes,
                  Error *error);

// Whether a goal that has points has one for each robot. Call it once the Byzantine are known.
bool start_check_points(const Node *root, const Scenario *scenario, Error *error);
