#include "scheduler/input/heading.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const char *const WORDS[COLUMN_OTHER] = {
    [COLUMN_X] = " x xpos posx xcoord xcoordinate easting east lon lng longitude ",
    [COLUMN_Y] = " y ypos posy ycoord ycoordinate northing north lat latitude ",
    [COLUMN_CRASHED] = " crashed crash faulty failed ",
    [COLUMN_Z] = " z zpos posz zcoord ",
    [COLUMN_ID] = " id index idx no nr number robot node name moteid ",
};

static bool is_listed(const char *list, const char *word, size_t length) {
    char padded[24];
    snprintf(padded, sizeof padded, " %.*s ", (int)length, word);
    return length < sizeof padded - 2 && strcasestr(list, padded);
}

// A word ends at anything but a letter, or where camelCase turns.
static size_t word_length(const unsigned char *at) {
    size_t length = 0;
    while ((isalpha(at[length]) || at[length] >= 0x80) &&
           !(length > 0 && isupper(at[length]) && islower(at[length - 1]))) {
        length++;
    }
    return length;
}

ColumnRole heading_role(const char *heading, bool *exact) {
    ColumnRole found = COLUMN_OTHER;
    size_t words = 0;
    const char *end = heading + strcspn(heading, "([/");
    for (const char *at = heading; at < end;) {
        size_t length = word_length((const unsigned char *)at);
        words += length > 0 || isdigit((unsigned char)*at);
        for (ColumnRole role = COLUMN_X; length > 0 && role < found; role++) {
            found = is_listed(WORDS[role], at, length) ? role : found;
        }
        at += length > 0 ? length : 1;
    }
    *exact = words == 1;
    return found;
}

bool heading_is_unit(const char *cell) {
    cell += strspn(cell, "([");
    return is_listed(" m mm cm km ft in px deg metres meters ", cell, strcspn(cell, ")]"));
}
