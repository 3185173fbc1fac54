#include "robotd/link.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "common/wire/knock.h"
#include "common/wire/socket.h"

#include <errno.h>

enum {
    CALL_QUEUE = 8,
    REPLY_QUEUE = 1024, // holds the answers to all the roll calls of a long thought
    LONGEST_LINGER_MS = 60000,
    LAST_WORDS_MS = 1000
};
// In seconds.
static const double GLANCE = 0.1;
static const double LONGEST_WAIT = 1e6;

bool link_open(Link *link, const Options *options, Error *error) {
    *link = (Link){.options = options, .context = zmq_ctx_new()};
    zmq_msg_init(&link->frame);
    if (!link->context) {
        return broken(error, "cannot start ZeroMQ: %s", zmq_strerror(errno));
    }
    zmq_ctx_set(link->context, ZMQ_MAX_SOCKETS, 32);
    random_bytes(&link->topic, sizeof link->topic);
    random_bytes(&link->secret, sizeof link->secret);
    return true;
}

void link_hang_up(Link *link) {
    watch_stop(&link->handshake.watch);
    void **sockets[] = {&link->calls, &link->replies};
    for (size_t i = 0; i < LENGTH_OF(sockets); i++) {
        if (*sockets[i]) {
            zmq_close(*sockets[i]);
            *sockets[i] = NULL;
        }
    }
}

void link_close(Link *link) {
    link_hang_up(link);
    zmq_msg_close(&link->frame);
    free(link->buffer.bytes);
    if (link->context) {
        zmq_ctx_term(link->context);
    }
}

static void *new_socket(const Link *link, int type, const Address *numeric) {
    void *socket = zmq_socket(link->context, type);
    if (socket) {
        socket_set(socket, ZMQ_LINGER, 0);
        socket_set(socket, ZMQ_IPV6, address_is_ipv6(numeric));
        socket_set(socket, ZMQ_SNDHWM, REPLY_QUEUE);
        socket_set(socket, ZMQ_RCVHWM, CALL_QUEUE);
        socket_set_retries(socket, link->knocked ? 0 : 500);
        socket_limit_frames(socket, MAX_CALL_BYTES, link->options->secure);
        if (link->options->secure) {
            keys_secure_client(&link->options->keys, socket);
        }
    }
    return socket;
}

static AddressText endpoint(const Link *link, const Address *numeric, PortRole role) {
    const LocalName *local = &link->options->local;
    return local->text[0] ? local_endpoint(local, role) : address_endpoint(numeric, role);
}

bool link_reconnect(Link *link, bool as_newcomer, Error *error) {
    Address numeric;
    if (as_newcomer) {
        link_hang_up(link);
        random_bytes(&link->topic, sizeof link->topic);
    }
    // A name may stop resolving while the old connection still heals, so that is kept till then.
    if (!address_resolve(&link->options->address, link->attempts++, &numeric, error)) {
        return false;
    }
    link_hang_up(link);
    // A scheduler that started us is listening.
    Knock answer = options_spawned(link->options) ? KNOCK_NEEDLESS : knock(&numeric, PORT_CALLS);
    if (answer == KNOCK_UNANSWERED) {
        return broken(error, "no scheduler answered at %s", address_text(&numeric).text);
    }
    link->knocked = answer == KNOCK_ANSWERED;
    link->reached = numeric;
    link->wait_ms = 0;
    link->calls = new_socket(link, ZMQ_SUB, &numeric);
    link->replies = new_socket(link, ZMQ_PUSH, &numeric);
    if (link->calls && !link->options->scheduler) {
        handshake_watch(&link->handshake, link->context, link->calls);
    }
    if (!link->calls || !link->replies ||
        zmq_setsockopt(link->calls, ZMQ_SUBSCRIBE, &link->topic, sizeof link->topic) != 0 ||
        zmq_connect(link->replies, endpoint(link, &numeric, PORT_REPLIES).text) != 0 ||
        zmq_connect(link->calls, endpoint(link, &numeric, PORT_CALLS).text) != 0) {
        error_format(error, STATUS_BROKEN, "cannot connect: %s", zmq_strerror(errno));
        link_hang_up(link);
        return false;
    }
    return true;
}

static bool await_frame(Link *link, double seconds) {
    int wait_ms = (int)(1e3 * lesser(seconds, LONGEST_WAIT)) + 1;
    if (!link->calls) {
        zmq_poll(NULL, 0, wait_ms);
        return false;
    }
    if (wait_ms != link->wait_ms) {
        socket_set(link->calls, ZMQ_RCVTIMEO, link->wait_ms = wait_ms);
    }
    while (zmq_msg_recv(&link->frame, link->calls, 0) < 0) {
        if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

bool link_receive(Link *link, double seconds, Call *call, Decoding *decoding, KeyTrouble *trouble) {
    double glance = link->handshake.watch.events ? lesser(GLANCE, seconds) : seconds;
    while (!await_frame(link, glance)) {
        seconds -= glance;
        *trouble = handshake_check(&link->handshake);
        if (*trouble || seconds <= 0 || (link->knocked && link->handshake.dropped)) {
            return false;
        }
    }
    if (!link->knocked) {
        watch_stop(&link->handshake.watch);
    }
    // The subscription lets through only frames that begin with the topic.
    const uint8_t *body = (const uint8_t *)zmq_msg_data(&link->frame) + NAME_BYTES;
    *decoding =
        socket_skip_rest(link->calls, &link->frame)
            ? MESSAGE_MALFORMED
            : call_decode(body, zmq_msg_size(&link->frame) - NAME_BYTES, &link->buffer, call);
    return true;
}

void link_send(Link *link, Reply reply) {
    uint8_t bytes[MAX_REPLY_BYTES];
    reply.topic = link->topic;
    reply.secret = link->secret;
    if (reply.kind == REPLY_FAILURE) { // last words must outlive the socket
        socket_set(link->replies, ZMQ_LINGER, LAST_WORDS_MS);
    }
    // If the queue is full the scheduler is not listening, and it will ask again.
    zmq_send(link->replies, bytes, reply_encode(&reply, bytes), ZMQ_DONTWAIT);
}

void link_take_leave(Link *link, uint32_t linger_ms) {
    zmq_setsockopt(link->calls, ZMQ_UNSUBSCRIBE, &link->topic, sizeof link->topic);
    zmq_poll(NULL, 0, linger_ms < LONGEST_LINGER_MS ? (long)linger_ms : LONGEST_LINGER_MS);
}
