// A program's own bytes, made fit for a message: one line of UTF-8 with no control characters.
#pragma once

#include <stddef.h>

typedef struct {
    char text[192];
} Excerpt;

// The first `most` bytes, with "..." where some were left out.
Excerpt excerpt_head(const char *bytes, size_t size, size_t most);
