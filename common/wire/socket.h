// Small aids to libzmq's sockets.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <zmq.h>

static inline void socket_set(void *socket, int option, int value) {
    zmq_setsockopt(socket, option, &value, sizeof value);
}

static inline void socket_limit_frames(void *socket, int64_t bytes) {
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
