// Positions in JSON or YAML: finds the part of the document that lists the robots.
#pragma once

#include "scheduler/input/document.h"
#include "scheduler/input/table.h"

bool tree_read(const Node *root, const TableOptions *options, Positions *positions, Notes *notes,
               Error *error);

// Whether it plainly lists robots, and in a way that no scenario does.
bool tree_is_positions(const Node *root);
