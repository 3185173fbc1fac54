// Numbers to and from text. All code runs in the C locale, so the decimal mark is a point.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Decimal digits only, and the whole text.
bool parse_whole(const char *text, uint64_t least, uint64_t most, uint64_t *value);
bool parse_size(const char *text, size_t least, size_t most, size_t *value);

// A finite decimal number, and the whole text.
bool parse_real(const char *text, double *value);

typedef struct {
    char text[32];
} RealText;

// As few digits as read back to the same double.
RealText real_text(double value);
