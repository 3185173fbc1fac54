// The flags that stand for a scenario's keys, and override them.
#pragma once

#include "common/notes.h"
#include "scheduler/cli/command.h"
#include "scheduler/scenario/decode.h"

extern const Flag SCENARIO_FLAGS[], MODEL_FLAGS[], TABLE_FLAGS[];

#define SCENARIO_GROUP                                                                             \
    { "The scenario (each overrides the file):", SCENARIO_FLAGS }
#define MODEL_GROUP                                                                                \
    { "The model (each overrides the file):", MODEL_FLAGS }
#define TABLE_GROUP                                                                                \
    { "For a file of positions that could be read in two ways:", TABLE_FLAGS }

// `path` may be NULL. The document borrows from `arguments`. Free it even after a failure.
bool scenario_document(const char *path, const Arguments *arguments, Document *document,
                       Notes *notes, Error *error);

DecodeOptions decode_options_from(const Arguments *arguments);

// Reads, checks and logs any warnings. Free the scenario even after a failure.
bool scenario_load(const char *path, const Arguments *arguments, Scenario *scenario, Error *error);

// The first such flag that was given, or NULL.
const char *first_scenario_flag(const Arguments *arguments);

void warn_of_broken_assumptions(const Scenario *scenario);
