// Lines for people, on standard error.
#pragma once

#include "common/error.h"

// Prefixed with the program's name, and written at once so that processes do not interleave.
PRINTF_LIKE(1) void log_line(const char *format, ...);

// Replaces control characters, so that text from a file or a peer cannot drive the terminal.
void text_disarm(char *text);
