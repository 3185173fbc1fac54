#include "scheduler/render/lettering.h"

#include "common/memory.h"

#include <stdint.h>
#include <string.h>

enum { REPLACEMENT = 0xfffd };

// Steps past one character, or past one byte of something else.
static uint32_t next_character(const char **text) {
    static const uint32_t LEAST[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8) {
        return bytes[0] < 0x80 ? bytes[0] : REPLACEMENT;
    }
    unsigned more = 1U + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    uint32_t code = bytes[0] & 0x3fU >> more;
    for (unsigned i = 1; i <= more; i++) {
        if ((bytes[i] & 0xc0) != 0x80) {
            return REPLACEMENT;
        }
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    *text += more;
    bool reserved = (code >= 0xd800 && code <= 0xdfff) || (code >= 0xfdd0 && code <= 0xfdef) ||
                    (code & 0xfffe) == 0xfffe;
    return code < LEAST[more] || code > 0x10ffff || reserved ? REPLACEMENT : code;
}

char *lettering_clean(const char *text) {
    char *clean = allocate(3 * strlen(text) + 1, 1);
    for (char *end = clean; *text;) {
        const char *start = text;
        uint32_t code = next_character(&text);
        if (code < ' ' || (code >= 0x7f && code < 0xa0)) {
            *end++ = ' ';
        } else if (code == REPLACEMENT) {
            end = stpcpy(end, "\ufffd");
        } else {
            end = mempcpy(end, start, (size_t)(text - start));
        }
    }
    return clean;
}

void lettering_print_xml(FILE *file, const char *text) {
    for (; *text; text++) {
        if (strchr("<>&'\"", *text)) {
            fprintf(file, "&#%d;", *text);
        } else {
            putc(*text, file);
        }
    }
}

// In units of the font's size.
static double width_of(uint32_t code, bool bold) {
    static const struct {
        const char *characters;
        double width;
    } CLASSES[] = {
        {"ijl'|", 0.23},          {" ft.,:;!/I[]", 0.28}, {"r()-", 0.34}, {"cksvxyz", 0.5},
        {"wABEFKPSTVXYZ&", 0.69}, {"CDGHNOQRU", 0.76},    {"mM%", 0.86},  {"W@", 1}};
    double width = code < 0x100 ? 0.57 : code < 0x2000 ? 0.66 : 1;
    for (size_t i = 0; code < 0x80 && i < LENGTH_OF(CLASSES); i++) {
        if (strchr(CLASSES[i].characters, (int)code)) {
            width = CLASSES[i].width;
            break;
        }
    }
    return width + (bold ? 0.045 : 0);
}

double lettering_width(const char *text, double size, bool bold) {
    double width = 0;
    while (*text) {
        width += width_of(next_character(&text), bold);
    }
    return width * size;
}

size_t lettering_fit(const char *text, double size, bool bold, double width) {
    const char *end = text;
    const char *space = NULL;
    for (const char *next = text; *next; end = next) {
        space = *next == ' ' && next > text ? next : space;
        width -= size * width_of(next_character(&next), bold);
        if (width < 0 && end > text) {
            return (size_t)((space ? space : end) - text);
        }
    }
    return (size_t)(end - text);
}
