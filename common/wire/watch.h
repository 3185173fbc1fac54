// What happens to a socket's connections, which libzmq would otherwise show only as silence.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    void *socket, *events;
} Watch;

typedef struct {
    uint16_t kind; // a ZMQ_EVENT_
    uint32_t detail;
} WatchEvent;

// Call before `socket` connects or binds. If it fails, the watch sees nothing.
Watch watch_start(void *context, void *socket, int kinds);

// False if there is none. Never blocks.
bool watch_next(const Watch *self, WatchEvent *event);

// Call before the socket is closed. Safe to repeat.
void watch_stop(Watch *self);
