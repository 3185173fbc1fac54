#include "common/users_text.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static bool is_harmless(uint32_t code) {
    return code >= ' ' && !(code >= 0x7f && code < 0xa0) && !(code >= 0x2028 && code <= 0x202e) &&
           !(code >= 0x2066 && code <= 0x2069) && !(code >= 0xd800 && code < 0xe000) &&
           code != 0xfeff && (code & 0xfffe) != 0xfffe && code < 0x110000;
}

// Gives how many bytes the character takes. Its code is 0 unless they are UTF-8.
static size_t next_character(const unsigned char *bytes, size_t size, uint32_t *code) {
    static const uint32_t LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
    size_t length = 1 + (size_t)((bytes[0] >= 0xc0) + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0));
    *code = bytes[0] < 0x80 ? bytes[0] : 0;
    if (length == 1 || length > size || bytes[0] >= 0xf8) {
        return 1;
    }
    uint32_t bits = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if (bytes[i] >> 6 != 2) {
            return 1;
        }
        bits = bits << 6 | (bytes[i] & 0x3fU);
    }
    *code = bits >= LEAST[length] ? bits : 0;
    return length;
}

void users_text_copy(char *copy, size_t room, const char *bytes, size_t size) {
    bool is_cut = size >= room;
    size_t most = is_cut ? room - sizeof "..." : size;
    for (size_t at = 0, length = 0; at < size; at += length) {
        uint32_t code = 0;
        length = next_character((const unsigned char *)bytes + at, size - at, &code);
        if (at + length > most) {
            break;
        }
        copy = is_harmless(code) ? mempcpy(copy, bytes + at, length) : stpcpy(copy, "?");
    }
    *stpcpy(copy, is_cut ? "..." : "") = '\0';
}
