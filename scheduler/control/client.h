// The other end of the control socket.
#pragma once

#include "common/error.h"

#include <jansson.h>

typedef struct {
    const char *path;    // a Unix socket
    const char *connect; // or HOST:PORT; with neither, the one scheduler running here
    const char *key;
    double timeout; // seconds without a sign of life
} ClientOptions;

typedef struct ControlClient ControlClient;

ControlClient *client_new(const ClientOptions *options, Error *error);
void client_destroy(ControlClient **self);

bool client_send(ControlClient *self, json_t *request, Error *error);

// Waits for as long as the scheduler stays connected and answers pings.
json_t *client_receive(ControlClient *self, Error *error);
