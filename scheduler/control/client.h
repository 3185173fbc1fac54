// The other end of the control socket.
#pragma once

#include "common/wire/keys.h"

#include <jansson.h>

#define OWN_CONTROL_ENDPOINT "inproc://control"

typedef struct {
    const char *path;    // a Unix socket
    const char *connect; // or HOST:PORT; with neither, the one scheduler running here
    const char *key;
    double timeout; // seconds without a sign of life

    // All that follows may be left out.
    const Keys *keys; // those of `key`, already loaded
    void *own;        // the ZeroMQ context of a scheduler in this process: connect to that one
    int queue;        // how many messages may wait to be read
} ClientOptions;

typedef struct ControlClient ControlClient;

ControlClient *client_new(const ClientOptions *options, Error *error);
void client_destroy(ControlClient **self);

bool client_send(ControlClient *self, json_t *request, Error *error);

// Waits for as long as the scheduler stays connected and answers pings.
json_t *client_receive(ControlClient *self, Error *error);

// Waits only for a moment, and leaves `*message` NULL if none came. False if the scheduler has
// gone.
bool client_glance(ControlClient *self, json_t **message, Error *error);
