// A program's answer: [x, y], or {"to": [x, y], "light": k, "why": "text"}.
#pragma once

#include "common/view.h"
#include "common/why.h"

#include <jansson.h>

enum { LONGEST_ANSWER = 4096 };

// Reads any program's line as JSON. Gives NULL, or what is wrong: `otherwise`, for want of better.
const char *answer_load(const char *line, size_t length, const char *otherwise, json_t **json);

// Gives NULL, or what is wrong with the line. `colours` is 0 where robots have no lights.
const char *answer_parse(const char *line, size_t length, size_t colours, Decision *decision,
                         Why *why);
