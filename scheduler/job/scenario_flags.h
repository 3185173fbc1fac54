// The flags that stand for a scenario's keys, and override them.
#pragma once

#include "scheduler/job/arguments.h"
#include "scheduler/scenario/keys.h"
#include "scheduler/scenario/source.h"

// Filled from the table of keys before main() begins. After the groups come the keys that only a
// file or the library can give.
extern Flag KEY_FLAGS[KEY_GROUPS + 1][MOST_KEYS];

#define SCENARIO_GROUP                                                                             \
    { "The scenario (each overrides the file):", KEY_FLAGS[KEYS_OF_SCENARIO] }
#define MODEL_GROUP                                                                                \
    { "The model (each overrides the file):", KEY_FLAGS[KEYS_OF_MODEL] }
#define TABLE_GROUP                                                                                \
    { "For a file of positions that could be read in two ways:", KEY_FLAGS[KEYS_OF_TABLE] }

// `path` may be NULL. The source borrows `overrides`, which this fills, and from `arguments`.
bool source_from(const char *path, const Arguments *arguments, Override overrides[MOST_KEYS],
                 ScenarioSource *source, Error *error);

// Reads, checks and gives any warnings. Free the scenario even after a failure.
bool scenario_load(const char *path, const Arguments *arguments, Scenario *scenario, Error *error);

// The first such flag that was given, or NULL.
const char *first_scenario_flag(const Arguments *arguments);

void warn_of_broken_assumptions(const Arguments *arguments, const Scenario *scenario);

// Whether `path` can be written, and is none of the files that the scenario came from.
bool check_output(const char *path, const Arguments *arguments, const Scenario *scenario,
                  Error *error);
