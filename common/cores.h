// How many cores this process can keep busy.
#pragma once

#include <stddef.h>

// Those that it may run on, or its CPU quota if that is less.
size_t usable_cores(void);

// The least quota of a process's control groups and those above them, in cores and rounded up, or
// SIZE_MAX. `groups` is its /proc/PID/cgroup, and `mount` is where the hierarchies are.
size_t cores_in_quota(const char *groups, const char *mount);
