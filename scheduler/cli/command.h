// A subcommand is a table of flags and a function. Flags become nodes, so that they are checked,
// and blamed in messages, just as a scenario's keys are.
#pragma once

#include "common/log.h"
#include "scheduler/input/document.h"
#include "scheduler/world/key.h"

typedef struct {
    const char *name;
    const char *value; // its placeholder; NULL for a switch, and SWITCH_OR_VALUE may be left out
    const char *help;
} Flag;

typedef struct {
    const char *title;
    const Flag *flags; // ends with an entry that has no name
} FlagGroup;

typedef struct {
    Document flags; // its root is a map by name, in the order given, repeats included
    char **words;   // what is not a flag
    size_t word_count;
} Arguments;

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
void arguments_free(Arguments *arguments);

// The last one given, or NULL.
Node *flag_node(const Arguments *arguments, const char *name);
const char *flag_text(const Arguments *arguments, const char *name);

static inline bool flag_given(const Arguments *arguments, const char *name) {
    return flag_node(arguments, name) != NULL;
}

// Every value of a flag that may be repeated. The caller frees the list.
const char **flag_texts(const Arguments *arguments, const char *name, size_t *count);

#define FLAG_JSON                                                                                  \
    { "--json", NULL, "Print JSON, and nothing else, on standard output" }
