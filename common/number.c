#include "common/number.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool parse_whole(const char *text, uint64_t least, uint64_t most, uint64_t *value) {
    if (!text[0] || text[strspn(text, "0123456789")]) {
        return false;
    }
    errno = 0;
    *value = strtoull(text, NULL, 10);
    return errno == 0 && *value >= least && *value <= most;
}

bool parse_size(const char *text, size_t least, size_t most, size_t *value) {
    uint64_t whole = 0;
    bool ok = parse_whole(text, least, most, &whole);
    *value = (size_t)whole;
    return ok;
}

bool parse_real(const char *text, double *value) {
    if (!text[0] || text[strspn(text, "0123456789+-.eE")]) {
        return false;
    }
    char *end = NULL;
    *value = strtod(text, &end);
    return *end == '\0' && isfinite(*value);
}

RealText real_text(double value) {
    RealText result;
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(result.text, sizeof result.text, "%.*g", digits, value);
        if (digits < 17 && strtod(result.text, NULL) == value) {
            break;
        }
    }
    return result;
}
