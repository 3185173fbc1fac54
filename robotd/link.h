// A robot's connection: two sockets and two random names. This is all the state a robot has.
#pragma once

#include "common/wire/handshake.h"
#include "common/wire/message.h"
#include "robotd/options.h"

#include <zmq.h>

typedef struct {
    const Options *options;
    void *context, *calls, *replies;
    Handshake handshake;
    bool knocked; // so libzmq must not reconnect by itself
    Name topic, secret;
    size_t attempts; // which of the host's addresses to try
    Address reached; // the numeric one that the sockets connect to
    int wait_ms;
    zmq_msg_t frame;
    CallBuffer buffer;
} Link;

bool link_open(Link *link, const Options *options, Error *error);
void link_close(Link *link);

// Replaces the sockets: libzmq never retries a half-open connection, or one that broke protocol.
// With `as_newcomer`, the names too.
bool link_reconnect(Link *link, bool as_newcomer, Error *error);

// False after `seconds` of silence, or sooner if the sockets need replacing or there is `trouble`.
// The call lasts until the next one.
bool link_receive(Link *link, double seconds, Call *call, Decoding *decoding, KeyTrouble *trouble);

// Closes the sockets, until the next link_reconnect().
void link_hang_up(Link *link);

void link_send(Link *link, Reply reply);

// Unsubscribes, and stays connected for a moment: see Goodbye in swarm.proto.
void link_take_leave(Link *link, uint32_t linger_ms);
