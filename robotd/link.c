#include "robotd/link.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "common/wire/handshake.h"
#include "common/wire/socket.h"

#include <errno.h>

enum { QUEUE_LENGTH = 8, LONGEST_LINGER_MS = 60000, LAST_WORDS_MS = 1000 };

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

static void close_sockets(Link *link) {
    if (link->handshake) {
        zmq_socket_monitor(link->calls, NULL, 0);
    }
    void **sockets[] = {&link->calls, &link->replies, &link->handshake};
    for (size_t i = 0; i < LENGTH_OF(sockets); i++) {
        if (*sockets[i]) {
            zmq_close(*sockets[i]);
            *sockets[i] = NULL;
        }
    }
}

void link_close(Link *link) {
    close_sockets(link);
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
        socket_set(socket, ZMQ_SNDHWM, QUEUE_LENGTH);
        socket_set(socket, ZMQ_RCVHWM, QUEUE_LENGTH);
        socket_set(socket, ZMQ_RECONNECT_IVL_MAX, 500);
        socket_limit_frames(socket, MAX_CALL_BYTES);
        if (link->options->secure) {
            keys_secure_client(&link->options->keys, socket);
        }
    }
    return socket;
}

bool link_reconnect(Link *link, bool as_newcomer, Error *error) {
    Address numeric;
    if (as_newcomer) {
        close_sockets(link);
        random_bytes(&link->topic, sizeof link->topic);
    }
    // A name may stop resolving while the old connection still heals, so that is kept till then.
    if (!address_resolve(&link->options->address, link->attempts++, &numeric, error)) {
        return false;
    }
    close_sockets(link);
    link->wait_ms = 0;
    link->calls = new_socket(link, ZMQ_SUB, &numeric);
    link->replies = new_socket(link, ZMQ_PUSH, &numeric);
    if (link->calls && link->options->secure) {
        link->handshake = handshake_watch(link->context, link->calls);
    }
    if (!link->calls || !link->replies ||
        zmq_setsockopt(link->calls, ZMQ_SUBSCRIBE, &link->topic, sizeof link->topic) != 0 ||
        zmq_connect(link->replies, address_endpoint(&numeric, PORT_REPLIES).text) != 0 ||
        zmq_connect(link->calls, address_endpoint(&numeric, PORT_CALLS).text) != 0) {
        error_format(error, STATUS_BROKEN, "cannot connect: %s", zmq_strerror(errno));
        close_sockets(link);
        return false;
    }
    return true;
}

bool link_receive(Link *link, int wait_ms, Call *call, Decoding *decoding) {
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
    zmq_poll(NULL, 0, linger_ms < LONGEST_LINGER_MS ? linger_ms : LONGEST_LINGER_MS);
}
