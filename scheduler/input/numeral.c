#include "scheduler/input/numeral.h"

#include "common/number.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST = 400 };

// Copies the digits before the decimal mark, checking that any groups are of three.
static const char *copy_whole_part(const char *at, char decimal, char **out) {
    size_t digits = strspn(at, "0123456789");
    bool may_group = digits >= 1 && digits <= 3 && at[0] != '0';
    char separator = at[digits];
    may_group = may_group && separator && separator != decimal && strchr(".,' ", separator);
    *out = mempcpy(*out, at, digits);
    for (at += digits; may_group && *at == separator && strspn(at + 1, "0123456789") == 3;
         at += 4) {
        *out = mempcpy(*out, at + 1, 3);
    }
    return at;
}

bool numeral_parse(const char *cell, char decimal, double *value) {
    char plain[LONGEST + 1];
    if (strnlen(cell, LONGEST) == LONGEST) {
        return false;
    }
    char *out = plain;
    const char *at = cell;
    if (*at == '-' || *at == '+') {
        *out++ = *at++;
    }
    at = copy_whole_part(at, decimal, &out);
    if (*at == decimal) {
        *out++ = '.';
        at++;
    } else if (isdigit((unsigned char)*at)) {
        return false;
    }
    if (strchr(at, '.')) {
        return false;
    }
    memcpy(out, at, strlen(at) + 1);
    return parse_real(plain, value);
}

bool is_numeral(const char *cell) {
    double value = 0;
    return numeral_parse(cell, '.', &value) || numeral_parse(cell, ',', &value);
}
