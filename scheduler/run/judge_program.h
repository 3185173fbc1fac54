// The user's judge as a program: a command that reads a standing a line, and answers with a ruling.
// Threads that ask at once each get a copy of their own.
#pragma once

#include "common/caller.h"
#include "scheduler/judge/users_judge.h"

// Starts nothing yet, and borrows the command. It has `timeout` seconds for each answer.
UsersJudge judge_program_new(const char *command, double timeout, const Caller *caller);

// Ends any copy that still runs. For that judge, or one that is all zeros.
void judge_program_free(UsersJudge *judge);
