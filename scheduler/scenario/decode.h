// From a document to a checked scenario.
#pragma once

#include "scheduler/input/document.h"
#include "scheduler/input/notes.h"
#include "scheduler/scenario/scenario.h"

typedef enum { FILES_ALLOWED, FILES_REFUSED } FileAccess;

// Free the scenario even after a failure. `root` may be NULL, for all the defaults.
bool scenario_decode(const Node *root, FileAccess access, Scenario *scenario, Notes *notes,
                     Error *error);

// Fills in `positions`, `count` and `layout` from the `robots` key, and `crashed` if a file says.
bool start_decode(const Node *root, FileAccess access, Scenario *scenario, Notes *notes,
                  Error *error);

// `default_round` stands in for a missing round; 0 makes one required.
// Free the step even after a failure.
bool step_decode(const Node *node, size_t robots, size_t default_round, Step *step, Error *error);

// A list, one number, or "0,3,5".
bool robot_list_decode(const Node *node, const char *what, size_t robots, RobotList *list,
                       Error *error);
