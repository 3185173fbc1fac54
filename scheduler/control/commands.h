// The commands of the control protocol.
#pragma once

#include "scheduler/control/mailbox.h"
#include "scheduler/control/pace.h"
#include "scheduler/remote/launcher.h"

enum { MOST_CLIENTS = 64 };

typedef struct {
    Client clients[MOST_CLIENTS];
    size_t count;
} Clients;

// All that a command can read or change.
typedef struct {
    Pace pace;
    const Launcher *launcher;
    Clients subscribers;
    Clients waiting; // to be answered when the run is next at rest
    Clients joining; // to be given a snapshot when this round has ended
} Commands;

json_t *commands_status(const Commands *self);

// Only between rounds.
json_t *commands_snapshot(const Commands *self);

// Gives the answer, or NULL if the client is to wait for it.
json_t *commands_obey(Commands *self, const Client *client, json_t *request);
