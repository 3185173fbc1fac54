// Why a robot moved, in its algorithm's own words. Nothing in a run depends on them.
#pragma once

#include "common/users_text.h"

#include <string.h>

typedef struct {
    char text[81]; // safe to show; "" if none was given
} Why;

// `text` may be NULL.
static inline Why why_from(const char *text) {
    Why why = {""};
    users_text_copy(why.text, sizeof why.text, text, text ? strlen(text) : 0);
    return why;
}
