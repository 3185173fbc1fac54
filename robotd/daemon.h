// The daemon around the algorithm.
#pragma once

#include "common/wire/message.h"
#include "robotd/options.h"

// What a robot has from the robotd that forked it.
typedef struct {
    Kin kin;
    int summons;     // a pipe to it, for the Address of a scheduler that wants it
    int parent_stat; // its /proc/PID/stat if it has no other child, or else -1
} Upbringing;

// Answers calls until the run ends; returns the exit status. `upbringing` may be NULL.
int daemon_run(const Options *options, const Upbringing *upbringing);
