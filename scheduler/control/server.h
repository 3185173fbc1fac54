// Live control of a session. docs/control.md gives the protocol.
#pragma once

#include "scheduler/control/client.h"
#include "scheduler/control/socket_path.h"
#include "scheduler/remote/launcher.h"
#include "scheduler/run/run.h"

#include <jansson.h>

typedef struct Control Control;

typedef struct {
    const char *path; // NULL for the usual place
    bool paused, stay, quiet;
} ControlOptions;

// If nobody asked for a socket and the usual place cannot be had, succeeds and leaves `*self` NULL.
bool control_new(Control **self, const ControlOptions *options, Launcher *launcher, Run *run,
                 Error *error);

// How a client in this process connects, with or without keys. Call it once, and destroy all such
// clients before the hub.
ClientOptions control_admit_own(Control *self);

// Answers whoever is still waiting.
void control_destroy(Control **self);

// What to do next; call between rounds. Before a round, adds the waiting commands to the run.
Cue control_cue(Control *self);

// These take NULL for no control.
bool control_has_subscribers(const Control *self);
void control_broadcast(Control *self, json_t *event);
