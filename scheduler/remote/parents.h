// Signals for robots that we did not start, which each one's parent sends on its own host.
#pragma once

#include "scheduler/remote/roster.h"

// The seat's process or life has changed, and its parent is to see to that.
void parents_order(Roster *roster, size_t seat);

// Sends the orders that have changed.
void parents_send(Roster *roster);

// Takes a reply from a parent, or one that only a parent should send. `peer` may be NULL.
void parents_hear(Roster *roster, Peer *peer, const Reply *reply);

// Call often, while any seat is unconfirmed. Past the deadline, --on-loss decides.
void parents_tend(Roster *roster);

// Fails, and names them, if any of these robots has no parent.
bool parents_exist(const Roster *roster, const RobotList *robots, const char *fault, Error *error);

// Likewise for those that the step may signal.
bool parents_can_take(const Roster *roster, const Step *step, Error *error);

// Before robots join, marks the seats that the rest of the script may signal. After, checks them.
void parents_foresee(Roster *roster, const World *world);
bool parents_suffice(const Roster *roster, const World *world, Error *error);
