// What the control server and its commands share.
#pragma once

#include "scheduler/control/mailbox.h"
#include "scheduler/control/server.h"

enum { MOST_CLIENTS = 64 };

typedef struct {
    Client clients[MOST_CLIENTS];
    size_t count;
} Clients;

struct Control {
    Launcher *launcher;
    Run *run;
    zsock_t *socket, *own_socket;
    char *path;
    bool paused, stay;
    size_t rounds_owed; // to `step`
    bool started, in_round, ended;
    Step *pending; // live faults that wait for the next round to begin
    size_t pending_count;
    Clients subscribers;
    Clients waiting; // to be answered when the run is next at rest
    const char *announced;
};

const char *control_state(const Control *self);
json_t *control_status(const Control *self);

// Gives the answer, or NULL if the client is to wait for it.
json_t *control_obey(Control *self, const Client *client, json_t *request);
