// The robots that one robotd has forked, and all that is ever done to them.
#pragma once

#include "common/wire/message.h"

#include <sys/types.h>

typedef struct {
    pid_t pid;     // 0 if it has no process; set until it is reaped, so never another's
    uint32_t life; // how many processes it has had before
    OrderState state;
    bool due; // to be given a process
} Child;

typedef struct {
    Child *children;
    size_t count;
    int worst;    // exit status, of those that ended of themselves
    int signal;   // that ended the last of those, or 0
    bool saw_end; // one has exited as a robot does when its run is over
} Family;

// All are due.
Family family_new(size_t count);

// Kills and reaps whatever is left.
void family_end(Family *self);

// Kills, freezes and thaws, and marks as due. A child that no order names is to run.
void family_obey(Family *self, const ChildOrder *orders, size_t count);

// When a run is over: kills the frozen. With `again`, they and the killed become due.
void family_end_faults(Family *self, bool again);

bool family_has_due(const Family *self);

// Call without threads. In a new child, `*born` is its index; in the parent it is left alone.
bool family_fork_due(Family *self, size_t *born);

// Notes those that have ended. False once none is alive or can be brought back.
bool family_reap(Family *self);
