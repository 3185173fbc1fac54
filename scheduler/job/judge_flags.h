// --judge and --symmetric: the one judge that a command may have.
#pragma once

#include "scheduler/job/arguments.h"

// No key, so that a file can never start a command.
#define FLAG_JUDGE                                                                                 \
    { "--judge", "COMMAND", "It reads each round's end, and says what is met, broken or measured" }
#define FLAG_SYMMETRIC                                                                             \
    {                                                                                              \
        "--symmetric", "WHAT,...",                                                                 \
            "What the --judge ignores, so that states can be merged: all, or any of translation, " \
            "rotation, reflection, scale and renaming"                                             \
    }

// Sets the arguments' judge, if they name one. Close it even after a failure.
bool judge_open(Arguments *arguments, Error *error);
void judge_close(Arguments *arguments);
