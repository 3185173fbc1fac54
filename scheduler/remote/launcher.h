// Sets up who computes the moves, and the sockets that it takes, as the flags ask.
#pragma once

#include "scheduler/remote/network.h"
#include "scheduler/scenario/scenario.h"

typedef enum { MODE_SPAWN, MODE_NO_SPAWN, MODE_IN_PROCESS } SwarmMode;

typedef struct {
    SwarmMode mode;
    NetworkOptions network;
    size_t threads; // in-process
    bool fails_on_loss;
    const char *listen;
    bool insecure;
    const char *key, *robot_key;
    const char *command_robots;
} LaunchOptions;

typedef struct {
    LaunchOptions options;
    Address address;
    Keys keys;
    char *robot_key;
    Hub *hub; // NULL in-process, unless a control socket needs one
    Ports ports;
    Swarm *swarm;
} Launcher;

// Checks the options against each other and the scenario, and touches nothing.
// Close the launcher even after a failure.
bool launcher_prepare(Launcher *self, const LaunchOptions *options, const Scenario *scenario,
                      Error *error);

// Refuses an algorithm that is not built in, where the options bring no robots that have it.
bool launcher_can_run(const LaunchOptions *options, const Scenario *scenario, Error *error);

// Binds the sockets. With keys and `controlled`, the control port too.
bool launcher_open(Launcher *self, const Scenario *scenario, bool controlled, Error *error);

// Sends the robots home.
void launcher_close(Launcher *self);

// Refuses a step that could not take effect in this mode.
bool mode_allows(SwarmMode mode, const Step *step, Error *error);
