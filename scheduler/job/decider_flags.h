// The flags that say what answers the looks, and on how many threads.
#pragma once

#include "scheduler/job/arguments.h"

#define FLAG_SHOW_STDERR                                                                           \
    { "--show-stderr", NULL, "Show all that a --program or a --judge writes to standard error" }
#define FLAG_TIMEOUT                                                                               \
    { "--timeout", "SECONDS", "How long a --program or a --judge may take to answer (default 10)" }
#define FLAG_WHY                                                                                   \
    { "--why", NULL, "Have a built-in algorithm say why each robot moves, as a program may" }
#define FLAG_PLUGIN                                                                                \
    { "--plugin", "FILE.so", "In place of an algorithm: one written against conic_swarm.h" }
#define FLAG_THREADS                                                                               \
    { "--threads", "T", "(default: one for each core)" }

// --program, --timeout, --why and --show-stderr. The options borrow from `arguments`.
bool decider_options_from(const Arguments *arguments, DeciderOptions *options, Error *error);

// What takes the place of the scenario's algorithm, such as "--program". NULL if nothing does.
const char *own_algorithm(const Arguments *arguments);

// Loads the --plugin, if there is one. It lasts as long as the arguments.
bool plugin_from(Arguments *arguments, Error *error);

// --threads, or else one for each core.
bool threads_from(const Arguments *arguments, size_t *threads, Error *error);

// Leaves `seconds` alone unless the flag is given.
bool wait_from(const Arguments *arguments, const char *flag, double *seconds, Error *error);
