// What a search found, and exactly what it tried, for a person and as JSON.
#pragma once

#include "scheduler/search/search.h"

#include <jansson.h>

// `file` is where the witness was saved, or NULL. The caller frees the text.
char *account_text(const Search *search, const Finding *finding, const char *file);
json_t *account_json(const Search *search, const Finding *finding, const char *file);

// For the head of the witness's file. The caller frees it.
char *account_comment(const Search *search, const Finding *finding);
