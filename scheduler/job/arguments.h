// What a front asks for: flags, and what no flag can say. Flags become nodes, so that they are
// checked, and blamed in messages, just as a scenario's keys are.
#pragma once

#include "common/notes.h"
#include "robotd/decider/decider.h"
#include "robotd/decider/plugin.h"
#include "scheduler/input/document.h"
#include "scheduler/judge/users_judge.h"
#include "scheduler/starts/starts.h"

typedef struct {
    const char *name;
    const char *value; // its placeholder; NULL for a switch, and SWITCH_OR_VALUE may be left out
    const char *help;
} Flag;

typedef struct {
    Document flags; // its root is a map by name, in the order given, repeats included
    char **words;   // what is not a flag
    size_t word_count;
    DeciderOptions decider; // its caller, and any callback
    UsersJudge judge;       // a callback, or what judge_open() makes of the flags
    Starts starts;          // a callback, in place of --starts
    Plugin plugin;
    // Of the input, with the caller's context.
    void (*warn)(void *context, const char *text);
} Arguments;

// `value` is a node of `flags`.
void arguments_add(Arguments *arguments, const char *name, Node *value);
void arguments_free(Arguments *arguments);

void arguments_warn(const Arguments *arguments, const Notes *notes);

// The first word, or NULL.
static inline const char *arguments_file(const Arguments *arguments) {
    return arguments->word_count ? arguments->words[0] : NULL;
}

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
