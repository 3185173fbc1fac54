#include "scheduler/input/tuple.h"

#include "common/number.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST = 400 };

// Turns whatever parts the numbers into ';', and decimal commas into points. Blanks part them
// only if nothing else does. False if the commas could be either.
static bool mark_separators(char *text, char decimal) {
    bool strong = strpbrk(text, ";|") != NULL;
    bool commas_are_decimal = decimal == ',' || (strong && !decimal);
    size_t tight = 0;
    size_t loose = 0;
    for (char *at = text; *at; at++) {
        if (*at == ',') {
            bool between_digits = isdigit((unsigned char)at[1]);
            tight += between_digits;
            loose += at[1] == ' ';
            *at = commas_are_decimal && between_digits ? '.' : ';';
        } else if (*at == '|') {
            *at = ';';
        } else if (strchr("\t\n\"'", *at)) {
            *at = ' ';
        }
    }
    return commas_are_decimal || (!(strong && tight) && (decimal || !(tight && loose)));
}

static bool read_coordinate(char *word, size_t index, double *value) {
    word += strspn(word, " ");
    if (index < 3 && tolower((unsigned char)word[0]) == "xyz"[index]) {
        word += 1 + strspn(word + 1, " =:");
    }
    char *end = word + strcspn(word, " ");
    bool alone = !end[strspn(end, " ")];
    *end = '\0';
    return alone && parse_real(word, value);
}

size_t tuple_parse(const char *text, size_t length, TupleStyle style, Position *position) {
    char copy[LONGEST + 1];
    if (length > LONGEST) {
        return 0;
    }
    *(char *)mempcpy(copy, text, length) = '\0';
    if (!mark_separators(copy, style.decimal)) {
        return 0;
    }
    const char *separator = strchr(copy, ';') ? ";" : " ";
    double values[4] = {0};
    size_t count = 0;
    for (char *rest = copy; rest;) {
        char *word = strsep(&rest, separator);
        bool nothing = !word[strspn(word, " ")] && (*separator == ' ' || !rest);
        if (!nothing && (count == 4 || !read_coordinate(word, count, &values[count]))) {
            return 0;
        }
        count += !nothing;
    }
    count -= style.measure && count > 2;
    position->point = (Point){values[0], values[1]};
    position->z = count == 3 ? values[2] : 0;
    return count == 2 || count == 3 ? count : 0;
}

static bool ends_with(const char *text, size_t length, const char *end) {
    return length >= strlen(end) && strncasecmp(text + length - strlen(end), end, strlen(end)) == 0;
}

bool tuple_has_measure(const char *text, size_t length) {
    while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == '(')) {
        length--;
    }
    return ends_with(text, length, "POINT M") || ends_with(text, length, "POINTM") ||
           ends_with(text, length, "POINT ZM") || ends_with(text, length, "POINTZM");
}

void tuple_unwrap_numbers(char *text) {
    for (char *at = text; (at = strstr(at, "np.")); at++) {
        char *open = at + 3 + strspn(at + 3, "floatint123468");
        char *close = *open == '(' ? open + 1 + strspn(open + 1, "0123456789+-.eE") : open;
        if (*open == '(' && *close == ')') {
            memset(at, ' ', (size_t)(open + 1 - at));
            *close = ' ';
        }
    }
}

// Nothing, WKT's keyword with or without an SRID, or R's c.
static bool is_point_prefix(const char *text, size_t length) {
    if (strncasecmp(text, "SRID=", 5) == 0 && memchr(text, ';', length)) {
        size_t skipped = strcspn(text, ";") + 1;
        text += skipped;
        length -= skipped;
    }
    size_t multi = strncasecmp(text, "MULTI", 5) == 0 ? 5 : 0;
    return length == 0 || (length == 1 && text[0] == 'c') ||
           (strncasecmp(text + multi, "POINT", 5) == 0 &&
            multi + 5 + strspn(text + multi + 5, " ZMzm") == length);
}

bool tuple_parse_cell(const char *cell, char decimal, Position *position) {
    size_t prefix = strcspn(cell, "([");
    if (!cell[prefix] || strlen(cell) > LONGEST || !is_point_prefix(cell, prefix)) {
        return false;
    }
    char copy[LONGEST + 1];
    memcpy(copy, cell, strlen(cell) + 1);
    tuple_unwrap_numbers(copy);
    size_t depth = strspn(copy + prefix, "([");
    const char *inside = copy + prefix + depth;
    size_t length = strcspn(inside, ")]");
    TupleStyle style = {decimal, tuple_has_measure(copy, prefix)};
    return strspn(inside + length, ")]") == depth && !inside[length + depth] &&
           tuple_parse(inside, length, style, position) > 0;
}

bool is_tuple_cell(const char *cell) {
    Position position;
    return tuple_parse_cell(cell, 0, &position) || tuple_parse_cell(cell, ',', &position);
}
