// Crazyswarm's crazyflies.yaml: a list under `crazyflies`, or in version 2 a map under `robots`.
#pragma once

#include "common/notes.h"
#include "scheduler/input/document.h"
#include "scheduler/input/positions.h"

bool crazyswarm_read(const Node *root, const char *source, Positions *positions, Notes *notes,
                     Error *error);
