// The flags that `run --view` and `view` share.
#pragma once

#include "scheduler/cli/command.h"
#include "scheduler/view/live_view.h"

#define FLAG_VIEW_PORT                                                                             \
    { "--view-port", "PORT", "Serve the page on this port of 127.0.0.1 (default: a free one)" }
#define FLAG_NO_OPEN                                                                               \
    { "--no-open", NULL, "Only print the page's address; start no browser" }

bool live_view_options_from(const Arguments *arguments, LiveViewOptions *options, Error *error);
