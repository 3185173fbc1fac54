// The scenario of the canvas, between the page's JSON and the text of a file. It reads no file.
#pragma once

#include "scheduler/scenario/scenario.h"

#include <jansson.h>

enum { MOST_CANVAS_ROBOTS = 5000 };

// A value that is text is read as a flag's would be. Free the scenario even after a failure.
bool canvas_scenario_decode(json_t *json, Scenario *scenario, Notes *notes, Error *error);

// From the JSON to a file's text; or NULL and an error.
char *canvas_scenario_write(const char *json, Error *error);

// From a file's text to {"scenario": {...}, "needless": [the keys that only say what is usual]}.
char *canvas_scenario_read(const char *text, Error *error);
