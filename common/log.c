#include "common/log.h"

#include <errno.h>
#include <string.h>

void text_disarm(char *text) {
    for (unsigned char *at = (unsigned char *)text; *at; at++) {
        if (at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0) { // C1 controls, in UTF-8
            at[0] = at[1] = '?';
        } else if (*at < ' ' || *at == 0x7f) {
            *at = '?';
        }
    }
}

void log_line(const char *format, ...) {
    char text[1200];
    FORMAT_ARGUMENTS(text, format);
    text_disarm(text);
    fprintf(stderr, "%s: %s\n", program_invocation_short_name, text);
}

void log_quote(void *context, const char *line, size_t length) {
    enum { LONGEST_QUOTE = 4000 };
    (void)context;
    char text[LONGEST_QUOTE + 1];
    length -= length > 0 && line[length - 1] == '\r';
    length = length < LONGEST_QUOTE ? length : LONGEST_QUOTE;
    for (size_t i = 0; i < length; i++) {
        text[i] = (char)(line[i] == '\t' || line[i] == '\0' ? ' ' : line[i]);
    }
    text[length] = '\0';
    text_disarm(text);
    fprintf(stderr, "  | %s\n", text);
}

int error_report(const Error *error) {
    log_line("%s", error->message);
    for (const char *line = error->quoted; *line; line += *line == '\n') {
        size_t length = strcspn(line, "\n");
        log_quote(NULL, line, length);
        line += length;
    }
    return (int)error->status;
}
