// What a reply means, and whether it is to be believed.
#pragma once

#include "scheduler/remote/roster.h"

typedef enum { HEARD_NOTHING, HEARD_RETURN, HEARD_HELLO, HEARD_MOVE, HEARD_FAILURE } Heard;

// Vets a reply, and seats a robot that says hello. Sets `*seat` unless it returns HEARD_NOTHING.
Heard hear_reply(Roster *roster, const Reply *reply, Decoding decoding, size_t *seat);
