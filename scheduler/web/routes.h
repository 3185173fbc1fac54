// What the live page serves and obeys, and to whom. It knows nothing of sockets.
#pragma once

#include "scheduler/web/live_run.h"

enum { TOKEN_LENGTH = 32, MOST_BODY_BYTES = 512 << 10 };

typedef struct {
    char token[TOKEN_LENGTH + 1];
    unsigned port;
    int wait_seconds; // how many seconds a page's request for updates may wait for some
    char *page;
    LiveRun *canvas, *run; // `run` may be NULL
} Routes;

// Whatever was not sent is NULL.
typedef struct {
    const char *method, *path;
    const char *host, *origin;                       // headers
    const char *token, *of, *version, *film, *scene; // the query
    const char *body;
    size_t body_size;
} HttpRequest;

typedef struct {
    unsigned status;
    const char *type;
    char *body; // the caller frees it
} HttpReply;

// Whether the sender may have anything at all; if not, `reply` says so. It needs no body.
bool routes_admit(const Routes *self, const HttpRequest *request, HttpReply *reply);

// Any thread may call this.
HttpReply routes_answer(const Routes *self, const HttpRequest *request);
