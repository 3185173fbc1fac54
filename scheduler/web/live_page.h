// The live page: the player, served to a browser on this machine. docs/live.md describes it.
#pragma once

#include "scheduler/control/client.h"

#include <stdio.h>

typedef struct LivePage LivePage;

typedef struct {
    size_t port;       // 0 for any
    bool in_container; // a published port arrives at the container's own address, not its loopback
    bool opens_browser;
    json_t *(*catalogue)(void); // what the canvas may choose from, as `check --list --json` has it
} LivePageOptions;

// `run` says how to reach the run to show, and NULL that there is only the canvas. It is asked how
// many `robots` it has if that is 0; a scheduler that shows its own run could not answer yet.
LivePage *live_page_new(const LivePageOptions *options, const ClientOptions *run, size_t robots,
                        Error *error);
void live_page_destroy(LivePage **self);

// Prints the address, and opens it if there is a desktop.
void live_page_announce(const LivePage *self, FILE *file);
