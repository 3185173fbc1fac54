#include "common/wire/watch.h"

#include "common/wire/socket.h"

#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

Watch watch_start(void *context, void *socket, int kinds) {
    static atomic_uint serial; // an endpoint is freed some time after its socket closes
    char endpoint[48];
    snprintf(endpoint, sizeof endpoint, "inproc://watch-%u", serial++);
    Watch self = {socket, zmq_socket(context, ZMQ_PAIR)};
    if (self.events) {
        socket_set(self.events, ZMQ_LINGER, 0);
        socket_set(self.events, ZMQ_RCVHWM, 0); // a full queue would stop libzmq's own thread
        if (zmq_socket_monitor(socket, endpoint, kinds) != 0 ||
            zmq_connect(self.events, endpoint) != 0) {
            watch_stop(&self);
        }
    }
    return self;
}

bool watch_next(const Watch *self, WatchEvent *event) {
    uint8_t bytes[sizeof event->kind + sizeof event->detail];
    if (!self->events || zmq_recv(self->events, bytes, sizeof bytes, ZMQ_DONTWAIT) < 0) {
        return false;
    }
    memcpy(&event->kind, bytes, sizeof event->kind);
    memcpy(&event->detail, bytes + sizeof event->kind, sizeof event->detail);
    zmq_recv(self->events, bytes, 0, ZMQ_DONTWAIT); // the endpoint
    return true;
}

void watch_stop(Watch *self) {
    if (self->events) {
        zmq_socket_monitor(self->socket, NULL, 0);
        zmq_close(self->events);
        self->events = NULL;
    }
}
