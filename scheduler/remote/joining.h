// One wait for robots to take their seats: its deadlines, and its progress on the terminal.
#pragma once

#include "scheduler/remote/roster.h"

typedef struct {
    Roster *roster;
    size_t missing;
    double patience, replaced_at; // for processes that are slow to join
    size_t shown;                 // how many had joined when it was last said
    double shown_at;
} Joining;

// Whether the seat's robot, or word from its parent, has yet to come.
bool joining_awaits(const Roster *roster, size_t index);

Joining joining_begin(Roster *roster);

// Call after each wait, while any is missing.
bool joining_tend(Joining *self, Error *error);
