// The library's kinds of work, each from its flags to its JSON.
#pragma once

#include "scheduler/job/arguments.h"

typedef struct {
    Arguments arguments;
    void (*progress)(void *context, uint64_t done, uint64_t total); // with the caller's context
    json_t *result;                                                 // or NULL
    Status status;                                                  // unless it fails
} Work;

typedef struct {
    const char *name;
    const Flag *flags[2]; // besides the scenario's; the second may be NULL
    bool takes_lists;     // of values for a key
    bool (*perform)(Work *work, Error *error);
} WorkKind;

extern const WorkKind RUN_WORK, SWEEP_WORK, SEARCH_WORK, CHECK_WORK;
