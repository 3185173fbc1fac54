#include "common/error.h"

#include <string.h>

void error_format(Error *error, Status status, const char *format, ...) {
    FORMAT_ARGUMENTS(error->message, format);
    error->status = status;
    error->quoted[0] = '\0';
}

void error_prepend(Error *error, const char *format, ...) {
    Error cause = *error;
    char context[sizeof error->message / 2];
    FORMAT_ARGUMENTS(context, format);
    error_format(error, cause.status, "%s: %s", context, cause.message);
    memcpy(error->quoted, cause.quoted, sizeof cause.quoted);
}
