// Sets up who computes the moves, and the sockets that it takes, as the flags ask.
#pragma once

#include "scheduler/swarm/network.h"

typedef enum { MODE_SPAWN, MODE_NO_SPAWN, MODE_IN_PROCESS } SwarmMode;

typedef struct {
    SwarmMode mode;
    NetworkOptions network;
    const char *listen;
    bool insecure;
    const char *key, *robot_key;
    const char *command_robots;
} StageOptions;

typedef struct {
    StageOptions options;
    Address address;
    Keys keys;
    char *robot_key;
    Hub *hub; // NULL in-process, unless a control socket needs one
    Ports ports;
    Swarm *swarm;
} Stage;

// Checks the options against each other and the scenario, and touches nothing.
// Close the stage even after a failure.
bool stage_prepare(Stage *self, const StageOptions *options, const Scenario *scenario,
                   Error *error);

// Binds the sockets. With keys and `controlled`, the control port too.
bool stage_open(Stage *self, const Scenario *scenario, bool controlled, Error *error);

// Sends the robots home.
void stage_close(Stage *self);

// Refuses a step that could not take effect in this mode.
bool mode_allows(SwarmMode mode, const Step *step, Error *error);
