// A ruling as JSON, the same from a program and in a trace.
#pragma once

#include "scheduler/judge/users_judge.h"

#include <jansson.h>

// What a judge reads. The caller frees it.
char *standing_text(const Standing *standing);

json_t *measures_to_json(const Measures *measures);
json_t *ruling_to_json(const Ruling *ruling);

// Each gives NULL, or what is wrong.
const char *ruling_from_json(json_t *json, Ruling *ruling);
const char *ruling_parse(const char *line, size_t length, Ruling *ruling);
