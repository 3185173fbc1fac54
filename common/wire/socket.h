// Small aids to libzmq's sockets.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <zmq.h>

static inline void socket_set(void *socket, int option, int value) {
    zmq_setsockopt(socket, option, &value, sizeof value);
}

// The longest wait before libzmq connects again by itself; 0 for never.
static inline void socket_set_retries(void *socket, int longest_ms) {
    enum { DAYS_MS = 1000000000 }; // -1 would also drop what has arrived and is not yet read
    socket_set(socket, longest_ms ? ZMQ_RECONNECT_IVL_MAX : ZMQ_RECONNECT_IVL,
               longest_ms ? longest_ms : DAYS_MS);
}

// A longer frame ends its connection. libzmq counts what CURVE adds to each.
static inline void socket_limit_frames(void *socket, int64_t bytes, bool encrypted) {
    enum { CURVE_OVERHEAD = 33 };
    bytes += encrypted ? CURVE_OVERHEAD : 0;
    zmq_setsockopt(socket, ZMQ_MAXMSGSIZE, &bytes, sizeof bytes);
}

// Discards the frames that follow `frame` in its message; returns whether there were any.
static inline bool socket_skip_rest(void *socket, const zmq_msg_t *frame) {
    bool any = zmq_msg_more(frame);
    zmq_msg_t rest;
    zmq_msg_init(&rest);
    for (bool more = any; more;) {
        more = zmq_msg_recv(&rest, socket, ZMQ_DONTWAIT) >= 0 && zmq_msg_more(&rest);
    }
    zmq_msg_close(&rest);
    return any;
}
