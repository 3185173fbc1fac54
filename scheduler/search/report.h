// What a search found, and exactly what it tried, for a person and as JSON.
#pragma once

#include "scheduler/search/search.h"

#include <jansson.h>

// `file` is where the example was saved, or NULL. The caller frees the text.
char *report_text(const Search *search, const Finding *finding, const char *file);
json_t *report_json(const Search *search, const Finding *finding, const char *file);

// For the head of the example's file. The caller frees it.
char *report_comment(const Search *search, const Finding *finding);
