// Tells a client how its handshakes went, and above all what is wrong with its key.
#pragma once

#include "common/wire/watch.h"

#include <stddef.h>

typedef enum { KEY_FINE, KEY_UNLISTED, KEY_MISSING, KEY_UNWANTED, KEY_FOREIGN } KeyTrouble;

// Each completes a message that begins "the scheduler at ADDRESS".
extern const char *const KEY_TROUBLES[];

// Starts as zeroes, and may watch one socket after another.
typedef struct {
    Watch watch;
    void *context;
    bool succeeded, dropped; // true once any connection of this socket has done so
    bool was_cut;            // one has dropped after it succeeded
    size_t failures;         // in a row, over all sockets
} Handshake;

// Call before `socket` connects, and stop the `watch` before it closes.
void handshake_watch(Handshake *self, void *context, void *socket);

// Takes in what has happened since the last call. After a failure it may take a second.
KeyTrouble handshake_check(Handshake *self);
