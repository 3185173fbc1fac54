// Jansson would take longer to write a look than a Python program takes to answer it.
#include "robotd/program/look_line.h"

#include <stdio.h>
#include <string.h>

enum { NUMBER_ROOM = 32, MOST_PLACES = 27 }; // 5^27 is the last power of 5 below 2^63

// At least `width` digits.
static char *put_digits(char *out, uint64_t value, int width) {
    char digits[NUMBER_ROOM];
    char *first = digits + sizeof digits;
    for (; value > 0 || width > 0; width--, value /= 10) {
        *--first = (char)('0' + value % 10);
    }
    return mempcpy(out, first, (size_t)(digits + sizeof digits - first));
}

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 Wide;

static uint64_t power_of_five(int exponent) {
    uint64_t power = 1;
    for (uint64_t square = 5; exponent > 0; exponent /= 2, square *= square) {
        power *= exponent % 2 ? square : 1;
    }
    return power;
}

// Seventeen digits name any double. For all but very large and very small ones, whole-number
// arithmetic gives 17 or 18 exactly: m 2^e 10^places is m 5^places, shifted.
static char *put_real(char *out, double value) {
    if (value == 0) {
        return put_digits(out, 0, 1);
    }
    int exponent = 0;
    uint64_t mantissa = (uint64_t)(frexp(fabs(value), &exponent) * 0x1p53);
    int places = 16 - (int)floor((exponent - 1) * (M_LN2 / M_LN10));
    int shift = 53 - exponent - places;
    if (places > MOST_PLACES || shift < 1) {
        return out + snprintf(out, NUMBER_ROOM, "%.17g", value);
    }
    Wide scaled = (Wide)mantissa * power_of_five(places);
    uint64_t digits = (uint64_t)(((scaled >> (shift - 1)) + 1) >> 1);
    for (; places > 0 && digits % 10 == 0; places--) {
        digits /= 10;
    }
    if (value < 0) {
        *out++ = '-';
    }
    out = put_digits(out, digits, places + 1);
    if (places > 0) {
        memmove(out - places + 1, out - places, (size_t)places);
        out++ [-places] = '.';
    }
    return out;
}
#else
static char *put_real(char *out, double value) {
    return out + snprintf(out, NUMBER_ROOM, "%.17g", value == 0 ? 0 : value);
}
#endif

static char *put_points(char *out, const View *view) {
    size_t own = view_own_index(view);
    out = stpcpy(out, ", \"points\": [");
    for (size_t i = 0; i < view->count; i++) {
        size_t swapped = i == own ? 0 : i;
        Point point = view->points[i == 0 ? own : swapped];
        out = put_real(stpcpy(out, i ? ", [" : "["), point.x);
        out = put_real(stpcpy(out, ", "), point.y);
        *out++ = ']';
    }
    return stpcpy(out, "]");
}

static char *put_lights(char *out, const View *view) {
    out = stpcpy(out, ", \"lights\": [");
    for (size_t i = 0; i < view->count; i++) {
        out = stpcpy(out, i ? ", " : "");
        out = view->lights[i] == HIDDEN_LIGHT ? stpcpy(out, "null")
                                              : put_digits(out, (uint64_t)view->lights[i], 1);
    }
    return stpcpy(out, "]");
}

size_t look_line_room(const View *view) { return (view->count + 4) * 3 * NUMBER_ROOM; }

size_t look_line_write(const View *view, char *line) {
    char *out = put_digits(stpcpy(line, "{\"faults\": "), view->faults, 1);
    out = put_points(out, view);
    if (view->lights) {
        out = put_lights(out, view);
    }
    if (view->visibility > 0) {
        out = put_real(stpcpy(out, ", \"visibility\": "), view->visibility);
    }
    if (view->error > 0) {
        out = put_real(stpcpy(out, ", \"error\": "), view->error);
    }
    if (view->random >= 0) {
        out = put_real(stpcpy(out, ", \"random\": "), view->random);
    }
    return (size_t)(stpcpy(out, "}\n") - line);
}
