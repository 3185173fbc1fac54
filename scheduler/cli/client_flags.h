// The flags that say which running scheduler to talk to.
#pragma once

#include "scheduler/cli/command.h"
#include "scheduler/control/client.h"

extern const Flag CLIENT_FLAGS[];

#define CLIENT_GROUP                                                                               \
    { "Which scheduler:", CLIENT_FLAGS }

// The options borrow from `arguments`.
bool client_options_from(const Arguments *arguments, ClientOptions *options, Error *error);
