// The process that stands between us and a command, so that the command never outlives us.
#pragma once

// The descriptors that a keeper is given.
enum { KEEPER_INPUT, KEEPER_OUTPUT, KEEPER_ERRORS, KEEPER_LIFELINE, KEEPER_DESCRIPTORS };

// Call it in a fresh fork. It starts the command, and sends its wait status, as an int, down the
// lifeline socket when it ends. Once the lifeline is shut, or the process `owner` has gone, it
// kills all that the command started, and exits.
_Noreturn void keeper_run(const char *command, char *const *environment,
                          const int descriptors[KEEPER_DESCRIPTORS], int owner);
