// What `run` prints as it goes.
#pragma once

#include "scheduler/report/reasoning.h"
#include "scheduler/run/run.h"

#include <jansson.h>

void console_start(const Run *run);

// "Type O -> circle". Call once the round has begun, while the world is as the robots see it.
Phrase console_heading(const Run *run);

void console_round(const World *world, const Phrase *heading, bool flush);

// The name, if the scenario has one, then "11 robots, f = 5, crashed 0, 3 and 7, seed 1".
void console_scenario(const Scenario *scenario);

// Whether standard output is a terminal that wants colour.
bool console_has_colour(void);

// On standard output, with a newline. Takes over the value.
void json_print_line(json_t *json);
