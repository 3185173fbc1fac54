#include "scheduler/web/http_server.h"

#include "common/memory.h"
#include "scheduler/render/shared_library.h"

#include <errno.h>
#include <microhttpd.h>
#include <netinet/in.h>
#include <string.h>
#include <unistd.h>

enum { MOST_CONNECTIONS = 64, IDLE_SECONDS = 30 };

// clang-format off
#define EACH_FUNCTION(X)                                                                           \
    X(add_response_header) X(create_response_from_buffer) X(destroy_response)                      \
    X(lookup_connection_value) X(queue_response) X(start_daemon) X(stop_daemon)
// clang-format on
#define POINTER(name) __typeof__(MHD_##name) *(name);
#define SYMBOL(name) "MHD_" #name,

typedef struct {
    EACH_FUNCTION(POINTER)
} Library;

struct HttpServer {
    Library mhd;
    const Routes *routes;
    int listener; // until the daemon takes it over
    struct MHD_Daemon *daemon;
};

typedef struct {
    char *bytes;
    size_t size; // as sent; beyond MOST_BODY_BYTES it is not kept
} Body;

static bool load(Library *mhd, Error *error) {
    const char *failure = shared_library_load("libmicrohttpd.so.12",
                                              (const char *[]){EACH_FUNCTION(SYMBOL) NULL}, mhd);
    return !failure || broken(error, "a live view needs the package libmicrohttpd12: %s", failure);
}

static enum MHD_Result send_reply(const HttpServer *self, struct MHD_Connection *connection,
                                  HttpReply reply) {
    const char *const headers[][2] = {{"Content-Type", reply.type},
                                      {"Cache-Control", "no-store"},
                                      {"X-Content-Type-Options", "nosniff"},
                                      {"Referrer-Policy", "same-origin"},
                                      {"Cross-Origin-Resource-Policy", "same-origin"},
                                      {"Content-Security-Policy", "frame-ancestors 'none'"}};
    struct MHD_Response *response = required(self->mhd.create_response_from_buffer(
        strlen(reply.body), reply.body, MHD_RESPMEM_MUST_FREE));
    for (size_t i = 0; i < LENGTH_OF(headers); i++) {
        self->mhd.add_response_header(response, headers[i][0], headers[i][1]);
    }
    enum MHD_Result result = self->mhd.queue_response(connection, reply.status, response);
    self->mhd.destroy_response(response);
    return result;
}

static HttpRequest request_of(const HttpServer *self, struct MHD_Connection *connection,
                              const char *method, const char *path) {
    __typeof__(self->mhd.lookup_connection_value) value = self->mhd.lookup_connection_value;
    return (HttpRequest){.method = method,
                         .path = path,
                         .host = value(connection, MHD_HEADER_KIND, "Host"),
                         .origin = value(connection, MHD_HEADER_KIND, "Origin"),
                         .token = value(connection, MHD_GET_ARGUMENT_KIND, "token"),
                         .of = value(connection, MHD_GET_ARGUMENT_KIND, "of"),
                         .version = value(connection, MHD_GET_ARGUMENT_KIND, "version"),
                         .film = value(connection, MHD_GET_ARGUMENT_KIND, "film"),
                         .scene = value(connection, MHD_GET_ARGUMENT_KIND, "scene")};
}

// Called once the headers are in, for each piece of the body, and once more at its end.
static enum MHD_Result on_request(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *piece, size_t *piece_size, void **state) {
    (void)version;
    const HttpServer *self = context;
    HttpRequest request = request_of(self, connection, method, path);
    Body *body = *state;
    if (!body) {
        HttpReply refusal;
        if (!routes_admit(self->routes, &request, &refusal)) {
            return send_reply(self, connection, refusal);
        }
        *state = allocate(1, sizeof *body);
        return MHD_YES;
    }
    if (*piece_size > 0) {
        if (body->size + *piece_size <= MOST_BODY_BYTES) {
            body->bytes = required(realloc(body->bytes, body->size + *piece_size));
            memcpy(body->bytes + body->size, piece, *piece_size);
        }
        body->size += *piece_size;
        *piece_size = 0;
        return MHD_YES;
    }
    request.body = body->bytes;
    request.body_size = body->size;
    return send_reply(self, connection, routes_answer(self->routes, &request));
}

static void on_done(void *context, struct MHD_Connection *connection, void **state,
                    enum MHD_RequestTerminationCode why) {
    (void)context;
    (void)connection;
    (void)why;
    Body *body = *state;
    if (body) {
        free(body->bytes);
        free(body);
        *state = NULL;
    }
}

static bool bind_port(HttpServer *self, in_addr_t host, unsigned *port, Error *error) {
    struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons((uint16_t)*port), .sin_addr = {htonl(host)}};
    socklen_t size = sizeof address;
    self->listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (self->listener < 0 ||
        setsockopt(self->listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) != 0 ||
        bind(self->listener, (struct sockaddr *)&address, size) != 0 ||
        listen(self->listener, MOST_CONNECTIONS) != 0 ||
        getsockname(self->listener, (struct sockaddr *)&address, &size) != 0) {
        return broken(error, "cannot serve the view on 127.0.0.1:%u: %s", *port, strerror(errno));
    }
    *port = ntohs(address.sin_port);
    return true;
}

HttpServer *http_server_listen(Routes *routes, bool on_every_address, Error *error) {
    HttpServer *self = allocate(1, sizeof *self);
    self->routes = routes;
    self->listener = -1;
    if (!load(&self->mhd, error) ||
        !bind_port(self, on_every_address ? INADDR_ANY : INADDR_LOOPBACK, &routes->port, error)) {
        http_server_destroy(&self);
    }
    return self;
}

// With poll(), since a large swarm takes every descriptor that select() could watch.
bool http_server_start(HttpServer *self, Error *error) {
    self->daemon = self->mhd.start_daemon(
        MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_THREAD_PER_CONNECTION | MHD_USE_ITC, 0, NULL, NULL,
        on_request, self, MHD_OPTION_LISTEN_SOCKET, self->listener, MHD_OPTION_CONNECTION_LIMIT,
        (unsigned)MOST_CONNECTIONS, MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS,
        MHD_OPTION_NOTIFY_COMPLETED, on_done, NULL, MHD_OPTION_END);
    self->listener = -1;
    return self->daemon || broken(error, "cannot start the view's web server");
}

void http_server_destroy(HttpServer **self) {
    HttpServer *http = *self;
    if (http) {
        if (http->daemon) {
            http->mhd.stop_daemon(http->daemon);
        }
        if (http->listener >= 0) {
            close(http->listener);
        }
        free(http);
        *self = NULL;
    }
}
