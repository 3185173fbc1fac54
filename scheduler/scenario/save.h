// Writes a scenario as a file that reads back to the same scenario.
#pragma once

#include "scheduler/scenario/scenario.h"

#include <stdio.h>

// Each line of `comment` goes above it, behind a '#'.
void scenario_print(const Scenario *scenario, const char *comment, FILE *file);
bool scenario_save(const Scenario *scenario, const char *comment, const char *path, Error *error);
