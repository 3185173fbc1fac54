// A few words from the user's own code, made safe to keep and to show.
#pragma once

#include <stddef.h>

// Writes one line of UTF-8 that fits in `room` bytes, and ends in "..." if it was cut. A '?' stands
// for whatever is not a character, or could drive a terminal, end a line or reorder one.
void users_text_copy(char *copy, size_t room, const char *bytes, size_t size);
