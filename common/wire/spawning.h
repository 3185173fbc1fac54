// What a scheduler and the robotd that it starts agree on. robotd/forking.h has the steps.
#pragma once

// File descriptors: robotd writes each robot's pid_t to the first, and the robots start when the
// scheduler closes the second.
enum { SPAWN_PIDS = 3, SPAWN_GATE = 4 };

// What a robot behind a user's command should give as its process id.
#define SPAWN_ID_VARIABLE "ROBOTD_PROCESS_ID"
