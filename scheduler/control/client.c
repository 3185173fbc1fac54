#include "scheduler/control/client.h"

#include "common/bounds.h"
#include "common/clock.h"
#include "common/memory.h"
#include "common/wire/address.h"
#include "common/wire/handshake.h"
#include "common/wire/keys.h"
#include "common/wire/knock.h"
#include "common/wire/socket.h"
#include "scheduler/control/socket_path.h"

#include <errno.h>
#include <string.h>

static const char PING[] = "{\"command\":\"ping\"}";
enum { GLANCE_MS = 100 };

struct ControlClient {
    ClientOptions options;
    void *context, *socket;
    Handshake handshake;
    char *endpoint;
};

static bool find_endpoint(ControlClient *self, Error *error) {
    const ClientOptions *options = &self->options;
    if (options->own) {
        self->endpoint = copy_text(OWN_CONTROL_ENDPOINT);
        return true;
    }
    if (options->connect) {
        Address named;
        Address numeric;
        if (!options->key) {
            return bad_input(error, "--connect needs --key; without keys, use --control PATH");
        }
        if (!address_parse(options->connect, false, &named, error) ||
            !address_resolve(&named, 0, &numeric, error)) {
            return error_within(error, "--connect");
        }
        double deadline = clock_seconds() + options->timeout;
        while (knock(&numeric, PORT_CONTROL) == KNOCK_UNANSWERED) {
            if (clock_seconds() > deadline) {
                return broken(error, "no scheduler answered at %s for %g s", options->connect,
                              options->timeout);
            }
            zmq_poll(NULL, 0, GLANCE_MS);
        }
        socket_set(self->socket, ZMQ_IPV6, address_is_ipv6(&numeric));
        self->endpoint = copy_text(address_endpoint(&numeric, PORT_CONTROL).text);
        return true;
    }
    char *path = options->path ? copy_text(options->path) : socket_path_find(error);
    self->endpoint = path ? format_text("ipc://%s", path) : NULL;
    // One that is not there yet may be starting, and is waited for.
    bool ok = path && (socket_path_is_live(path) || errno != EACCES ||
                       broken(error, "%s: %s", path, strerror(EACCES)));
    free(path);
    return ok;
}

static bool connect_client(ControlClient *self, Error *error) {
    if (self->options.keys) {
        keys_secure_client(self->options.keys, self->socket);
    } else if (self->options.key) {
        Keys keys;
        if (!keys_load(self->options.key, ROLE_CONTROL, &keys, error)) {
            return false;
        }
        keys_secure_client(&keys, self->socket);
        keys_free(&keys);
    }
    handshake_watch(&self->handshake, self->context, self->socket);
    socket_set(self->socket, ZMQ_LINGER, 0);
    socket_set(self->socket, ZMQ_RECONNECT_IVL, 20);
    socket_set(self->socket, ZMQ_RCVTIMEO, GLANCE_MS);
    if (self->options.queue) {
        socket_set(self->socket, ZMQ_RCVHWM, self->options.queue);
    }
    return find_endpoint(self, error) &&
           (zmq_connect(self->socket, self->endpoint) == 0 ||
            bad_input(error, "%s: %s", self->endpoint, zmq_strerror(errno)));
}

ControlClient *client_new(const ClientOptions *options, Error *error) {
    ControlClient *self = allocate(1, sizeof *self);
    self->options = *options;
    self->context = options->own ? options->own : required(zmq_ctx_new());
    self->socket = required(zmq_socket(self->context, ZMQ_DEALER));
    if (!connect_client(self, error)) {
        client_destroy(&self);
    }
    return self;
}

void client_destroy(ControlClient **self) {
    ControlClient *client = *self;
    if (client) {
        watch_stop(&client->handshake.watch);
        zmq_close(client->socket);
        if (!client->options.own) {
            zmq_ctx_term(client->context);
        }
        free(client->endpoint);
        free(client);
        *self = NULL;
    }
}

bool client_send(ControlClient *self, json_t *request, Error *error) {
    char *text = required(json_dumps(request, JSON_COMPACT));
    size_t size = strlen(text);
    if (size <= MAX_COMMAND_BYTES) {
        zmq_send(self->socket, text, size, ZMQ_DONTWAIT);
    }
    free(text);
    return size <= MAX_COMMAND_BYTES ||
           bad_input(error, "the command takes %zu bytes, and the limit is %d KiB", size,
                     MAX_COMMAND_BYTES >> 10);
}

static json_t *receive_one(ControlClient *self) {
    zmq_msg_t frame;
    zmq_msg_init(&frame);
    json_t *json = zmq_msg_recv(&frame, self->socket, 0) >= 0
                       ? json_loadb(zmq_msg_data(&frame), zmq_msg_size(&frame), 0, NULL)
                       : NULL;
    zmq_msg_close(&frame);
    return json;
}

static const char *place_of(const ControlClient *self) { return strstr(self->endpoint, "://") + 3; }

bool client_glance(ControlClient *self, json_t **message, Error *error) {
    // Once the connection is cut we give up: a new scheduler there would not know our request.
    bool gone = self->handshake.was_cut;
    *message = receive_one(self);
    bool is_news = *message && !json_object_get(*message, "pong");
    KeyTrouble trouble = is_news ? KEY_FINE : handshake_check(&self->handshake);
    return *message || (!trouble && !gone) ||
           broken(error, "the scheduler at %s %s", place_of(self),
                  trouble ? KEY_TROUBLES[trouble] : "has gone away");
}

json_t *client_receive(ControlClient *self, Error *error) {
    double timeout = self->options.timeout;
    double heard_at = clock_seconds();
    double pinged_at = heard_at;
    while (clock_seconds() - heard_at < timeout) {
        json_t *json = NULL;
        if (!client_glance(self, &json, error) || (json && !json_object_get(json, "pong"))) {
            return json;
        }
        heard_at = json && !self->handshake.was_cut ? clock_seconds() : heard_at;
        json_decref(json);
        if (!self->handshake.was_cut && clock_seconds() - pinged_at > timeout / 4) {
            pinged_at = clock_seconds();
            zmq_send(self->socket, PING, sizeof PING - 1, ZMQ_DONTWAIT);
        }
    }
    error_format(error, STATUS_BROKEN, "no scheduler answered at %s for %g s", place_of(self),
                 timeout);
    return NULL;
}
