// Finds the scenario files of a suite, and sees which of them can be run.
#pragma once

#include "scheduler/remote/launcher.h"
#include "scheduler/scenario/source.h"
#include "scheduler/suite/suite.h"

// Gives a file its flags and says, as test_inspect() does, whether it can be run with them.
typedef TestState Inspector(void *context, TestFile *file, Scenario *scenario, Error *why);

// `paths` are files and folders. Whatever cannot be read becomes a file of the suite too, with its
// error.
void suite_discover(Suite *self, char *const *paths, size_t count, Inspector *inspect,
                    void *context);

// TEST_PENDING if the scenario can be run so. Free it in any case.
TestState test_inspect(const ScenarioSource *source, const LaunchOptions *launch,
                       Scenario *scenario, Error *why);

bool has_scenario_ending(const char *path);
size_t length_less_ending(const char *path);

// The path itself if it leads nowhere. The caller frees it.
char *real_path(const char *path);
