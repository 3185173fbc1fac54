// A socket that keeps retrying a closed local port can be given that port as its own, connect to
// itself, and so block the listener. A knock is a plain TCP probe that waits for the listener.
#pragma once

#include "common/wire/address.h"

typedef enum {
    KNOCK_NEEDLESS, // another host, or ports that the kernel never gives out
    KNOCK_ANSWERED, // connect once, and knock again before any retry
    KNOCK_UNANSWERED
} Knock;

Knock knock(const Address *numeric, PortRole role);
