// A socket that keeps trying a dead port on its own host is in time given that very port as its
// own, and connects to itself. Then nobody can listen there. Such a port needs a knock first.
#pragma once

#include "common/wire/address.h"

typedef enum {
    KNOCK_NEEDLESS, // another host, or ports that the kernel never gives out
    KNOCK_ANSWERED, // connect once, and knock again before any retry
    KNOCK_UNANSWERED
} Knock;

Knock knock(const Address *numeric, PortRole role);
