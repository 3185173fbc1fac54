// How long a robot has for its move, and what --on-loss makes of one that takes longer.
#pragma once

#include "scheduler/remote/roster.h"

// Does nothing while the robot, which was asked at `*asked_at`, is in time. After that its seat is
// marked as lost or overdue, or it gets a new process and a new `*asked_at`.
bool deadline_enforce(Roster *roster, size_t robot, size_t round, double *asked_at, Error *error);
