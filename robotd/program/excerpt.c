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

// A line break becomes a '|'.
static Excerpt excerpt_of(const char *bytes, size_t size, const char *after) {
    Excerpt excerpt;
    assert(size + sizeof "..." <= sizeof excerpt.text);
    char *out = excerpt.text;
    for (size_t i = 0; i < size; i++) {
        *out = (char)(bytes[i] ? bytes[i] : '?');
        *out = (char)(*out == '\n' ? '|' : *out);
        out++;
    }
    memcpy(out, after, strlen(after) + 1);
    for (char *at = is_utf8(excerpt.text) ? out : excerpt.text; at < out; at++) {
        *at = (char)((unsigned char)*at < 0x80 ? *at : '?');
    }
    text_disarm(excerpt.text);
    return excerpt;
}

static size_t trimmed_size(const char *bytes, size_t size) {
    while (size > 0 && isspace((unsigned char)bytes[size - 1])) {
        size--;
    }
    return size;
}

Excerpt excerpt_head(const char *bytes, size_t size, size_t most) {
    return size > most ? excerpt_of(bytes, most, "...")
                       : excerpt_of(bytes, trimmed_size(bytes, size), "");
}
