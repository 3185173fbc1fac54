// Tells a client that its key was refused, which libzmq would otherwise show only as silence.
#pragma once

#include <stdbool.h>

// Call before `socket` connects. Returns a socket to ask, poll and close; NULL on failure.
void *handshake_watch(void *context, void *socket);

// Whether a handshake has failed since the last call. Never blocks.
bool handshake_refused(void *watch);
