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

// JSON escapes a character beyond U+FFFF as two halves, \ud83e\udd16. This rewrites each such pair
// as YAML's \U0001f916, in place, and says whether there was one.
bool text_join_surrogates(char *text);
