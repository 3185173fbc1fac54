// Why one robot did what a trace says that it did.
#pragma once

#include "scheduler/report/insight.h"

typedef struct {
    Insight insight;
    bool explained; // the paper's algorithm, run again on the same look, gives the recorded move
    char *text;     // the caller frees it
} Account;

// The round must have begun, and not ended. `recorded` is the destination in global coordinates,
// or NAN. `look`, unless NULL, gets the robot's look.
Account account_of(World *world, size_t robot, Point recorded, Point *look, Scratch scratch);
