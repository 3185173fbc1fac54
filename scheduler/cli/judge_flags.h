// --judge and --symmetric: the one judge that a command may have.
#pragma once

#include "scheduler/cli/command.h"
#include "scheduler/judge/users_judge.h"

// No key, so that a file can never start a command.
#define FLAG_JUDGE                                                                                 \
    { "--judge", "COMMAND", "It reads each round's end, and says what is met, broken or measured" }
#define FLAG_SYMMETRIC                                                                             \
    {                                                                                              \
        "--symmetric", "WHAT,...",                                                                 \
            "What the --judge ignores, so that states can be merged: all, or any of translation, " \
            "rotation, reflection, scale and renaming"                                             \
    }

// All zeros without the flag. It lasts until judge_flags_close().
bool judge_from(const Arguments *arguments, UsersJudge *judge, Error *error);
void judge_flags_close(void);
