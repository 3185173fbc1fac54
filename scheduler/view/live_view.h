// A live view: the player, served to a browser on this machine. docs/live.md describes it.
#pragma once

#include "scheduler/control/client.h"

#include <stdio.h>

typedef struct LiveView LiveView;

typedef struct {
    size_t port; // 0 for any
    bool opens_browser;
    json_t *(*catalogue)(void); // what the canvas may choose from, as `check --list --json` has it
} LiveViewOptions;

// `run` says how to reach the run to show, and NULL that there is only the canvas. It is asked how
// many `robots` it has if that is 0; a scheduler that views its own run could not answer yet.
LiveView *live_view_new(const LiveViewOptions *options, const ClientOptions *run, size_t robots,
                        Error *error);
void live_view_destroy(LiveView **self);

// Prints the address, and opens it if there is a desktop.
void live_view_announce(const LiveView *self, FILE *file);
