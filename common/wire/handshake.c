#include "common/wire/handshake.h"

#include "common/wire/address.h"
#include "common/wire/socket.h"

#include <string.h>

const char *const KEY_TROUBLES[] = {
    [KEY_UNLISTED] = "refused this key, which is not on its list",
    [KEY_MISSING] = "needs a key; give --key",
    [KEY_UNWANTED] = "has no keys; leave out --key, or give it one too",
    [KEY_FOREIGN] = "refused this key, which was made for another scheduler"};

// The greeting of ZMTP 3 (ZeroMQ RFC 23). A peer answers the opening with the whole of its own.
enum { GREETING_BYTES = 64, OPENING_BYTES = 11, MECHANISM_AT = 12 };
// A server that cannot read our first message just hangs up, as one that is ending does.
enum { FAILURES_THAT_TELL = 3, GREETING_WAIT_MS = 500 };

void handshake_watch(Handshake *self, void *context, void *socket) {
    int kinds = ZMQ_EVENT_HANDSHAKE_SUCCEEDED | ZMQ_EVENT_HANDSHAKE_FAILED_AUTH |
                ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL | ZMQ_EVENT_HANDSHAKE_FAILED_NO_DETAIL |
                ZMQ_EVENT_DISCONNECTED;
    *self = (Handshake){.watch = watch_start(context, socket, kinds),
                        .context = context,
                        .failures = self->failures};
}

static int option_of(void *socket, int option) {
    int value = 0;
    zmq_getsockopt(socket, option, &value, &(size_t){sizeof value});
    return value;
}

// Whichever end first sees that the two differ over keys hangs up, and the other never learns why.
// So greet the server by hand, in an order that lets both see.
static bool swap_greetings(const Handshake *self, bool keyed, char theirs[GREETING_BYTES]) {
    char ours[GREETING_BYTES] = {'\xff', [9] = '\x7f', 3};
    memcpy(ours + MECHANISM_AT, keyed ? "CURVE" : "NULL", sizeof "CURVE" - 1);
    AddressText endpoint = {""};
    zmq_getsockopt(self->watch.socket, ZMQ_LAST_ENDPOINT, endpoint.text,
                   &(size_t){sizeof endpoint});
    void *stream = zmq_socket(self->context, ZMQ_STREAM);
    socket_set(stream, ZMQ_IPV6, option_of(self->watch.socket, ZMQ_IPV6));
    socket_set(stream, ZMQ_RCVTIMEO, GREETING_WAIT_MS);
    socket_set(stream, ZMQ_LINGER, GREETING_WAIT_MS);
    zmq_connect(stream, endpoint.text);
    size_t got = 0;
    for (bool first = true; got < GREETING_BYTES; first = false) {
        char id[16];
        int id_size = zmq_recv(stream, id, sizeof id, 0);
        int size = id_size < 0 ? -1 : zmq_recv(stream, theirs + got, GREETING_BYTES - got, 0);
        if (size < 0 || (size == 0 && !first)) {
            break;
        }
        got += (size_t)size;
        if (first || got >= GREETING_BYTES) {
            zmq_send(stream, id, (size_t)id_size, ZMQ_SNDMORE | ZMQ_DONTWAIT);
            zmq_send(stream, first ? ours : ours + OPENING_BYTES,
                     first ? OPENING_BYTES : GREETING_BYTES - OPENING_BYTES, ZMQ_DONTWAIT);
        }
    }
    zmq_poll(NULL, 0, got >= GREETING_BYTES ? 20 : 0); // closing would drop what is not yet written
    zmq_close(stream);
    return got >= GREETING_BYTES && theirs[0] == ours[0];
}

static KeyTrouble diagnose(Handshake *self) {
    bool keyed = option_of(self->watch.socket, ZMQ_MECHANISM) == ZMQ_CURVE;
    char greeting[GREETING_BYTES];
    if (!swap_greetings(self, keyed, greeting)) {
        self->failures = 0; // no scheduler is there
        return KEY_FINE;
    }
    if (keyed != (memcmp(greeting + MECHANISM_AT, "CURVE", sizeof "CURVE") == 0)) {
        return keyed ? KEY_UNWANTED : KEY_MISSING;
    }
    return keyed && self->failures >= FAILURES_THAT_TELL ? KEY_FOREIGN : KEY_FINE;
}

KeyTrouble handshake_check(Handshake *self) {
    bool failed = false;
    for (WatchEvent event; watch_next(&self->watch, &event);) {
        if (event.kind == ZMQ_EVENT_HANDSHAKE_FAILED_AUTH) {
            return KEY_UNLISTED;
        }
        if (event.kind == ZMQ_EVENT_DISCONNECTED) {
            self->dropped = true;
            self->was_cut = self->succeeded;
        } else if (event.kind == ZMQ_EVENT_HANDSHAKE_SUCCEEDED) {
            self->succeeded = true;
            failed = false;
            self->failures = 0;
        } else {
            failed = true;
            self->failures++;
        }
    }
    return failed ? diagnose(self) : KEY_FINE;
}
