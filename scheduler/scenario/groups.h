// Sets of robots: lists of numbers, and the named `groups` that `robotd --group` ties to hosts.
#pragma once

#include "scheduler/input/document.h"
#include "scheduler/world/setup.h"

// A list, one number, or "0,3,5".
bool robot_list_decode(const Node *node, const char *what, size_t robots, RobotList *list,
                       Error *error);

// Call once the robots are counted. Free the setup even after a failure.
bool groups_decode(const Node *node, Setup *setup, Error *error);

// The robots of the group that `name` names. The caller frees them.
bool group_robots(const Node *name, const Setup *setup, RobotList *robots, Error *error);
