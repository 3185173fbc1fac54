// Serves the routes with a thread for each connection.
#pragma once

#include "scheduler/web/routes.h"

typedef struct HttpServer HttpServer;

// Takes their port, or if that is 0 a free one, which it writes there. Serves nothing yet.
// The port is loopback's alone, unless `on_every_address`.
HttpServer *http_server_listen(Routes *routes, bool on_every_address, Error *error);
bool http_server_start(HttpServer *self, Error *error);

// Waits for the requests that are being answered.
void http_server_destroy(HttpServer **self);
