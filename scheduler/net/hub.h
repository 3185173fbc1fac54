// The scheduler's side of the network: one place to wait on all its sockets, and to report what
// arrives on them that should not.
#pragma once

#include "common/wire/keys.h"

#include <czmq.h>

typedef enum {
    REFUSED_LATE,
    REFUSED_REPEATED,
    REFUSED_MALFORMED,
    REFUSED_NON_FINITE,
    REFUSED_VERSION,
    REFUSED_EXTRA_ROBOT,
    REFUSED_IMPOSTOR,
    REFUSED_KEY,
    REFUSED_KINDS
} Refusal;

extern const char *const REFUSAL_NAMES[REFUSED_KINDS];

typedef struct Hub Hub;
typedef void HubHandler(void *context);
typedef void HubListener(void *context, const char *notice);

// With `keys`, every socket from hub_socket() admits only those on the allow-list. They may be
// NULL, and must outlive the hub.
Hub *hub_new(const Keys *keys);
void hub_destroy(Hub **self);

// The caller closes it, before the hub is destroyed.
zsock_t *hub_socket(Hub *self, int type, Role admitted, int64_t largest_frame);
void hub_close(Hub *self, zsock_t **socket);

// `handler` is called from hub_wait() while the socket has something to read. Earlier ones go
// first.
void hub_watch(Hub *self, zsock_t *socket, HubHandler *handler, void *context);
void hub_forget(Hub *self, zsock_t *socket);

// Returns after handling something, after a signal, or after `seconds`.
void hub_wait(Hub *self, double seconds);

// Both log, and tell the listener. Refusals are all counted, but only the first few are logged.
PRINTF_LIKE(2) void hub_notice(Hub *self, const char *format, ...);
PRINTF_LIKE(3) void hub_refuse(Hub *self, Refusal kind, const char *format, ...);
size_t hub_refusals(const Hub *self, Refusal kind);
void hub_listen(Hub *self, HubListener *listener, void *context);

// For CZMQ's other users: keeps it from taking signals, standard output or settings of its own.
void hub_tame_czmq(void);
