// The name of an algorithm or a host: safe to print anywhere, and empty if none was given.
#pragma once

#include <string.h>

typedef struct {
    char text[65];
} Label;

#define LABEL_RULE "1 to 64 letters, digits and .-_+"

// Empty unless `text` is as LABEL_RULE says.
static inline Label label_from(const char *text) {
    static const char ALLOWED[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_+";
    Label label = {""};
    size_t length = strspn(text, ALLOWED);
    if (!text[length] && length < sizeof label.text) {
        memcpy(label.text, text, length);
    }
    return label;
}
