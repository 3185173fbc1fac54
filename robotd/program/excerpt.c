#include "robotd/program/excerpt.h"

#include "common/log.h"

#include <assert.h>
#include <ctype.h>
#include <jansson.h>
#include <stdbool.h>
#include <string.h>

static bool is_utf8(const char *text) {
    json_t *string = json_string(text);
    bool valid = string != NULL;
    json_decref(string);
    return valid;
}

Excerpt excerpt_head(const char *bytes, size_t size, size_t most) {
    Excerpt excerpt;
    assert(most + sizeof "..." <= sizeof excerpt.text);
    while (size > 0 && size <= most && isspace((unsigned char)bytes[size - 1])) {
        size--;
    }
    char *out = excerpt.text;
    for (size_t i = 0; i < size && i < most; i++) {
        char byte = (char)(bytes[i] == '\n' ? '|' : bytes[i]);
        *out++ = (char)(byte ? byte : '?');
    }
    *stpcpy(out, size > most ? "..." : "") = '\0';
    for (char *at = is_utf8(excerpt.text) ? out : excerpt.text; at < out; at++) {
        *at = (char)((unsigned char)*at < 0x80 ? *at : '?');
    }
    text_disarm(excerpt.text);
    return excerpt;
}
