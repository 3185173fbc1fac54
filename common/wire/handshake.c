#include "common/wire/handshake.h"

#include "common/wire/socket.h"

#include <stdio.h>

void *handshake_watch(void *context, void *socket) {
    static unsigned serial; // an endpoint is freed some time after its socket closes
    char endpoint[48];
    snprintf(endpoint, sizeof endpoint, "inproc://handshake-%u", serial++);
    if (zmq_socket_monitor(socket, endpoint, ZMQ_EVENT_HANDSHAKE_FAILED_AUTH) != 0) {
        return NULL;
    }
    void *watch = zmq_socket(context, ZMQ_PAIR);
    if (watch) {
        socket_set(watch, ZMQ_LINGER, 0);
        zmq_connect(watch, endpoint);
    }
    return watch;
}

bool handshake_refused(void *watch) {
    bool refused = false;
    char ignored = 0;
    while (watch && zmq_recv(watch, &ignored, 1, ZMQ_DONTWAIT) >= 0) {
        refused = true;
    }
    return refused;
}
