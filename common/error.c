#include "common/error.h"

#include "common/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void error_format(Error *error, Status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = status;
    error->quoted[0] = '\0';
}

void error_prepend(Error *error, const char *format, ...) {
    Error cause = *error;
    char context[sizeof error->message / 2];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
    error_format(error, cause.status, "%s: %s", context, cause.message);
    memcpy(error->quoted, cause.quoted, sizeof cause.quoted);
}

int error_report(const Error *error) {
    log_line("%s", error->message);
    for (const char *line = error->quoted; *line; line += *line == '\n') {
        size_t length = strcspn(line, "\n");
        log_quote(line, length);
        line += length;
    }
    return (int)error->status;
}
