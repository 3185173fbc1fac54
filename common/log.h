// Lines for people, on standard error.
#pragma once

#include "common/error.h"

// Prefixed with the program's name, and written at once so that processes do not interleave.
PRINTF_LIKE(1) void log_line(const char *format, ...);

// Somebody else's line, which may be any bytes. It is marked, so that it cannot pass for ours.
// It fits a Caller's show_errors, and needs no context.
void log_quote(void *context, const char *line, size_t length);

// Logs the message, with what it quotes, and returns the status.
int error_report(const Error *error);

// Replaces control characters, so that text from a file or a peer cannot drive the terminal.
void text_disarm(char *text);
