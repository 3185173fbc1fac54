// JSON requests and answers on a ROUTER socket, for REQ and DEALER clients alike.
#pragma once

#include <czmq.h>
#include <jansson.h>

typedef struct {
    uint8_t id[255];
    size_t id_size;
    bool delimited; // a REQ socket wants an empty frame first
    size_t missed;  // events that found its queue full
} Client;

// False if nothing is waiting. `*request` is NULL if the message was not one JSON object.
bool mailbox_receive(zsock_t *socket, Client *client, json_t **request);

// Never blocks. Returns 0, EAGAIN for a full queue, or EHOSTUNREACH for a client that has left.
int mailbox_send(zsock_t *socket, const Client *client, const char *text);
