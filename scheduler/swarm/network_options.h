// How robots over sockets are started, and how long they are waited for.
#pragma once

#include "robotd/program/program.h"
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
    const char *program; // for the robots that are spawned, or NULL; it never goes on the wire
    const ProgramHooks *hooks;
    bool fresh_robots;
    LossPolicy on_loss;
    double timeout;      // for a move
    double join_timeout; // for the next robot to join, or for a replacement
    bool quiet;
} NetworkOptions;
