// A subcommand is a table of flags and a function.
#pragma once

#include "common/log.h"
#include "scheduler/job/arguments.h"
#include "scheduler/world/key.h"

typedef struct {
    const char *title;
    const Flag *flags; // ends with an entry that has no name
} FlagGroup;

enum { MOST_GROUPS = 7 };

typedef struct {
    const char *name;
    const char *words; // for the usage line
    size_t fewest_words, most_words;
    const char *summary;
    const char *details; // or NULL
    FlagGroup groups[MOST_GROUPS];
    int (*run)(Arguments *arguments); // returns the exit status
} Command;

extern const Command *const COMMANDS[]; // ends with NULL

// Exits for --help and bad usage.
void arguments_parse(const Command *command, int argc, char **argv, Arguments *arguments);
