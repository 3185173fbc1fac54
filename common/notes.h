// Warnings gathered while reading input, for whoever asked to show.
#pragma once

#include "common/error.h"

typedef struct {
    char **lines;
    size_t count;
} Notes;

// Keeps the first few dozen, each once. `notes` may be NULL.
PRINTF_LIKE(2) void notes_add(Notes *notes, const char *format, ...);
void notes_free(Notes *notes);
