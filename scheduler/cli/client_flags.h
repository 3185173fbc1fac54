// The flags that say which running scheduler to talk to, and how to serve its page.
#pragma once

#include "scheduler/cli/command.h"
#include "scheduler/web/live_page.h"

extern const Flag CLIENT_FLAGS[];

#define CLIENT_GROUP                                                                               \
    { "Which scheduler:", CLIENT_FLAGS }

// The options borrow from `arguments`.
bool client_options_from(const Arguments *arguments, ClientOptions *options, Error *error);

#define FLAG_PAGE_PORT                                                                             \
    { "--view-port", "PORT", "Serve the page on this port of 127.0.0.1 (default: a free one)" }
#define FLAG_IN_CONTAINER                                                                          \
    {                                                                                              \
        "--view-in-container", NULL,                                                               \
            "Serve it on every address, for a container whose --view-port is published on its "    \
            "host's loopback"                                                                      \
    }
#define FLAG_NO_OPEN                                                                               \
    { "--no-open", NULL, "Only print the page's address; start no browser" }

bool live_page_options_from(const Arguments *arguments, LivePageOptions *options, Error *error);
