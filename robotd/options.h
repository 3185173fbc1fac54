// robotd's flags, each of which has an environment variable.
#pragma once

#include "common/label.h"
#include "common/wire/address.h"
#include "common/wire/keys.h"
#include "robotd/algorithm/algorithm.h"
#include "robotd/decider/plugin.h"

#include <sys/types.h>

typedef struct {
    Address address;
    size_t count;
    Label group; // or empty
    bool stay;
    double timeout;             // seconds of silence before giving up
    const Algorithm *algorithm; // or NULL, for the one that the scheduler names
    const char *program;        // in place of an algorithm, or NULL
    Plugin plugin;              // likewise, if it has a function
    bool shows_errors;          // the program's
    bool secure;
    Keys keys;
    pid_t scheduler;     // set when a scheduler started this process
    pid_t process_id;    // to report, set when it did so through a user's command
    LocalName local;     // its Unix sockets
    const char *command; // to run in place of a robot of our own
} Options;

static inline bool options_spawned(const Options *options) {
    return options->scheduler || options->process_id;
}

// Exits for --help, --version and bad usage.
void options_parse(int argc, char **argv, Options *options);
