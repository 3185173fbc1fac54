// One round on the wire: a turn for each robot that looks, from its look to its move or deadline.
#pragma once

#include "scheduler/remote/roster.h"
#include "scheduler/world/round.h"

typedef struct Turns Turns;

// The roster must outlive them.
Turns *turns_new(Roster *roster);
void turns_destroy(Turns **self);

void turns_begin(Turns *self, World *world);

// Sends as many looks as may be out at once. False once every turn is over.
bool turns_send(Turns *self);

// Call often: sees to delays, repeats and deadlines.
bool turns_tend(Turns *self, Error *error);

// Whether the round lacks this robot's move.
bool turns_await(const Turns *self, size_t robot);

// Call even after a failure.
void turns_end(Turns *self);

// These may come between rounds too. A robot *returns* when it is first heard on a connection.
void turns_on_return(Turns *self, size_t robot);
void turns_on_hello(Turns *self, size_t robot, uint64_t token);
void turns_on_move(Turns *self, size_t robot, const Reply *move);
