// Errors that carry an exit status and gain context on the way up.
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

// The exit statuses of both programs.
typedef enum {
    STATUS_OK = 0,
    STATUS_NOT_FORMED = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_BROKEN = 3,
    STATUS_UNDECIDED = 4,
    STATUS_CANCELLED = 128,
    STATUS_SIGNAL = 128 // plus the signal's number
} Status;

typedef struct {
    Status status;
    char message[1024];
    char quoted[2560]; // lines to show under it, such as a program's standard error; often ""
} Error;

#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

// Within such a function: prints its arguments into the array `text`, as far as they fit.
#define FORMAT_ARGUMENTS(text, format)                                                             \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        vsnprintf(text, sizeof(text), format, arguments);                                          \
        va_end(arguments);                                                                         \
    } while (0)

PRINTF_LIKE(3) void error_format(Error *error, Status status, const char *format, ...);
PRINTF_LIKE(2) void error_prepend(Error *error, const char *format, ...);

// Each is false, so that a function can `return bad_input(...)`.
#define bad_input(error, ...) (error_format(error, STATUS_BAD_INPUT, __VA_ARGS__), false)
#define broken(error, ...) (error_format(error, STATUS_BROKEN, __VA_ARGS__), false)
// Puts "context: " before the message.
#define error_within(error, ...) (error_prepend(error, __VA_ARGS__), false)
