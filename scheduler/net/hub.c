#include "scheduler/net/hub.h"

#include "common/clock.h"
#include "common/log.h"
#include "common/memory.h"
#include "common/wire/socket.h"
#include "common/wire/watch.h"
#include "scheduler/net/io_threads.h"

const char *const REFUSAL_NAMES[] = {"late",          "repeated",    "malformed", "non_finite",
                                     "wrong_version", "extra_robot", "impostor",  "unknown_key"};

enum { MOST_SOCKETS = 4, MOST_LOGGED = 5 };
static const double HANDSHAKE_REVIEW_INTERVAL = 0.1;

struct Hub {
    zmq_pollitem_t items[MOST_SOCKETS];
    HubHandler *handlers[MOST_SOCKETS];
    void *contexts[MOST_SOCKETS];
    size_t count;
    const Keys *keys;
    zsock_t *gate;
    Watch handshakes[MOST_SOCKETS]; // those that fail before they reach the gate
    double reviewed_at;
    size_t refusals[REFUSED_KINDS];
    HubListener *listener;
    void *listener_context;
};

void hub_tame_czmq(void) {
    for (char **entry = environ; *entry;) {
        if (strncmp(*entry, "ZSYS_", 5) != 0 || !strchr(*entry, '=')) {
            entry++;
            continue;
        }
        char *name = format_text("%.*s", (int)strcspn(*entry, "="), *entry);
        unsetenv(name);
        free(name);
        entry = environ;
    }
    zsys_handler_set(NULL);
    zsys_set_logstream(stderr);
}

static bool admits(const Hub *self, zframe_t *domain, zframe_t *credentials) {
    Key key;
    if (zframe_size(credentials) != 32) {
        return false;
    }
    zmq_z85_encode(key.z85, zframe_data(credentials), 32);
    return keys_know(
        self->keys, zframe_streq(domain, ROLE_NAMES[ROLE_ROBOT]) ? ROLE_ROBOT : ROLE_CONTROL, &key);
}

// A ZAP handler (ZeroMQ RFC 27). CZMQ's zauth has one allow-list for all sockets, where a robot's
// key must not open the control socket.
static void on_handshake(void *context) {
    enum { REQUEST_ID = 1, DOMAIN, ADDRESS, CREDENTIALS = 6, FRAMES };
    Hub *self = context;
    zmsg_t *request = zmsg_recv(self->gate);
    if (!request) {
        return;
    }
    zframe_t *frames[FRAMES] = {zmsg_first(request)};
    for (size_t i = 1; i < FRAMES; i++) {
        frames[i] = frames[i - 1] ? zmsg_next(request) : NULL;
    }
    bool admitted = frames[CREDENTIALS] && admits(self, frames[DOMAIN], frames[CREDENTIALS]);
    if (!admitted && frames[ADDRESS]) {
        hub_refuse(self, REFUSED_KEY, "a key from %.*s that is not listed as a %.*s key",
                   (int)zframe_size(frames[ADDRESS]), zframe_data(frames[ADDRESS]),
                   (int)zframe_size(frames[DOMAIN]), zframe_data(frames[DOMAIN]));
    }
    zsock_send(self->gate, "sfssss", "1.0", frames[REQUEST_ID], admitted ? "200" : "400", "", "",
               "");
    zmsg_destroy(&request);
}

Hub *hub_new(const Keys *keys) {
    hub_tame_czmq();
    zsys_set_io_threads(io_threads());
    Hub *self = allocate(1, sizeof *self);
    self->keys = keys;
    if (keys) {
        self->gate = required(zsock_new_rep("@inproc://zeromq.zap.01"));
        hub_watch(self, self->gate, on_handshake, self);
    }
    return self;
}

void hub_destroy(Hub **self) {
    if (*self) {
        zsock_destroy(&(*self)->gate);
        zsys_shutdown();
        free(*self);
        *self = NULL;
    }
}

zsock_t *hub_socket(Hub *self, int type, Role admitted, int64_t largest_frame) {
    zsock_t *socket = required(zsock_new(type));
    zsock_set_linger(socket, 0);
    zsock_set_backlog(socket, 8192);
    zsock_set_tcp_keepalive(socket, 1); // or the connections of a vanished host stay for good
    zsock_set_tcp_keepalive_idle(socket, 30);
    socket_limit_frames(zsock_resolve(socket), largest_frame, self->keys != NULL);
    if (self->keys) {
        keys_secure_server(self->keys, zsock_resolve(socket), admitted);
    }
    size_t slot = 0;
    while (slot + 1 < MOST_SOCKETS && self->handshakes[slot].events) {
        slot++;
    }
    self->handshakes[slot] =
        watch_start(zsys_init(), zsock_resolve(socket), ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL);
    return socket;
}

void hub_close(Hub *self, zsock_t **socket) {
    for (size_t i = 0; *socket && i < MOST_SOCKETS; i++) {
        if (self->handshakes[i].socket == zsock_resolve(*socket)) {
            watch_stop(&self->handshakes[i]);
        }
    }
    zsock_destroy(socket);
}

static void review_handshakes(Hub *self, const Watch *handshakes) {
    for (WatchEvent event; watch_next(handshakes, &event);) {
        if (event.detail == ZMQ_PROTOCOL_ERROR_ZMTP_CRYPTOGRAPHIC) {
            hub_refuse(self, REFUSED_KEY, "a key that was made for another scheduler");
        } else if (event.detail == ZMQ_PROTOCOL_ERROR_ZMTP_MECHANISM_MISMATCH) {
            hub_refuse(self, REFUSED_KEY, "a connection %s",
                       self->keys ? "that has no key" : "with a key: this scheduler has no --key");
        }
    }
}

void hub_watch(Hub *self, zsock_t *socket, HubHandler *handler, void *context) {
    assert(self->count < MOST_SOCKETS);
    self->items[self->count] =
        (zmq_pollitem_t){.socket = zsock_resolve(socket), .events = ZMQ_POLLIN};
    self->handlers[self->count] = handler;
    self->contexts[self->count++] = context;
}

void hub_forget(Hub *self, zsock_t *socket) {
    size_t kept = 0;
    for (size_t i = 0; i < self->count; i++) {
        self->items[kept] = self->items[i];
        self->handlers[kept] = self->handlers[i];
        self->contexts[kept] = self->contexts[i];
        kept += !socket || self->items[i].socket != zsock_resolve(socket);
    }
    self->count = kept;
}

void hub_wait(Hub *self, double seconds) {
    // Polling these too would slow every round.
    if (clock_seconds() - self->reviewed_at > HANDSHAKE_REVIEW_INTERVAL) {
        self->reviewed_at = clock_seconds();
        for (size_t i = 0; i < MOST_SOCKETS; i++) {
            review_handshakes(self, &self->handshakes[i]);
        }
    }
    if (zmq_poll(self->items, (int)self->count, (long)ceil(seconds * 1e3)) <= 0) {
        return;
    }
    for (size_t i = 0; i < self->count; i++) {
        if (self->items[i].revents & ZMQ_POLLIN) {
            self->handlers[i](self->contexts[i]);
        }
    }
}

void hub_notice(Hub *self, const char *format, ...) {
    char text[600];
    FORMAT_ARGUMENTS(text, format);
    log_line("warning: %s", text);
    if (self->listener) {
        self->listener(self->listener_context, text);
    }
}

void hub_refuse(Hub *self, Refusal kind, const char *format, ...) {
    if (++self->refusals[kind] > MOST_LOGGED) {
        return;
    }
    char text[400];
    FORMAT_ARGUMENTS(text, format);
    hub_notice(self, "refused %s%s", text,
               self->refusals[kind] == MOST_LOGGED ? "; more like this will only be counted" : "");
}

size_t hub_refusals(const Hub *self, Refusal kind) { return self ? self->refusals[kind] : 0; }

void hub_listen(Hub *self, HubListener *listener, void *context) {
    self->listener = listener;
    self->listener_context = context;
}
