// How robots over sockets are started, and how long they are waited for.
#pragma once

#include "robotd/decider/decider.h"
#include "scheduler/world/robot_list.h"

typedef enum { LOSS_CRASH, LOSS_WAIT } LossPolicy;

typedef struct {
    const char *algorithm;    // named to outside robots too
    const char *key;          // a robot key's path, or NULL
    const char *command;      // in place of robotd, or NULL
    RobotList command_robots; // those that run it; empty for all
} ChildOptions;

typedef struct {
    bool spawn;
    ChildOptions children;
    DeciderOptions decider; // its timeout is for any move; its program never goes on the wire
    bool fresh_robots;
    LossPolicy on_loss;
    double join_timeout; // for the next robot to join, or for a replacement
    bool quiet;
} NetworkOptions;
