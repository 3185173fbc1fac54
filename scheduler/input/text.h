// The one place where bytes become text: UTF-8, with \n line ends and no byte-order mark.
#pragma once

#include "common/error.h"

typedef struct {
    const char *name; // for messages; not owned
    char *content;
    size_t guessed_line; // the first that is not UTF-8, if Windows-1252 was assumed; else 0
} Text;

// `path` may be "-" for standard input. `encoding` is an iconv name, or NULL to detect it.
// A byte-order mark outranks it.
bool text_load(const char *path, const char *encoding, Text *text, Error *error);
bool text_decode(const char *name, const char *bytes, size_t size, const char *encoding, Text *text,
                 Error *error);
void text_free(Text *text);

// Cuts the next line off `*rest`, in place; NULL after the last.
char *text_next_line(char **rest);

// Cuts blanks from both ends, in place.
char *text_trim(char *text);

// JSON is YAML, but for characters that YAML takes only escaped, and for JSON's escape of one
// beyond U+FFFF as two halves, \ud83e\udd16. This copy has YAML's escapes for both. The caller
// frees it.
char *text_escape_for_yaml(const char *text);
