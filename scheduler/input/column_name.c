#include "scheduler/input/column_name.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const char *const PLAIN[COLUMN_OTHER] = {
    [COLUMN_X] = " x xpos posx xcoord xcoordinate xcor ",
    [COLUMN_Y] = " y ypos posy ycoord ycoordinate ycor ",
    [COLUMN_CRASHED] = " crashed crash faulty failed ",
    [COLUMN_Z] = " z zpos posz zcoord zcor ",
    [COLUMN_POINT] = " wkt geometry geom position pos point location coordinates coords xy ",
    [COLUMN_ID] = " id index idx no nr number robot node name moteid fid objectid unnamed ",
};

static const char *const IMPLIED[COLUMN_OTHER] = {
    [COLUMN_X] = " easting east lon lng longitude ",
    [COLUMN_Y] = " northing north lat latitude ",
};

// These mean other things too, so any better name beats them.
static const char *const WEAK[COLUMN_OTHER] = {
    [COLUMN_X] = " long tx cx xs ",
    [COLUMN_Y] = " ty cy ys ",
    [COLUMN_Z] = " tz cz zs ",
};

static const char UNITS[] = " m mm cm km um ft in px deg metres meters degrees pixels ";

// Words that leave a name's meaning as it was.
static const char FILLERS[] =
    " p pos position pose coord coords coordinate coordinates loc location point geometry field "
    "translation transform axis value centre center centroid world global utm gps robot is has "
    "agent drone val pix pixel ";

static const char NOT_A_PLACE[] =
    " v vx vy vz vel velocity speed twist acc accel acceleration force gyro mag angular rot "
    "rotation quat quaternion orientation heading yaw theta angle bearing err error sd std stddev "
    "sigma var variance cov accuracy uncertainty battery time timestamp not never ";

static const char ELSEWHERE[] =
    " goal target dest destination desired setpoint ref reference cmd command waypoint next prev "
    "previous end final home offset delta size scale obstacle ";

static const char INSTANTS[] =
    " t time times timestamp stamp step timestep frame tick ticks round iteration iter epoch sec "
    "secs seconds nanosec date datetime instant snapshot sample generation ";
static const char INSTANT_FILLERS[] =
    " s ms us ns id idx index no nr num number sim simulation elapsed header field unix utc ";
static const char ROBOTS[] =
    " id ids index idx no nr number name robot robots agent drone uav who turtle node track "
    "particle tag bot vehicle body object entity individual robotid agentid trackid moteid "
    "unnamed ";
static const char GROUPS[] = " row col column i j team group squad swarm ring layer cluster type ";

static bool is_listed(const char *list, const char *word, size_t length) {
    char padded[24];
    if (!list || length == 0 || length >= sizeof padded - 2) {
        return false;
    }
    snprintf(padded, sizeof padded, " %.*s ", (int)length, word);
    return strcasestr(list, padded);
}

static ColumnRole role_in(const char *const *lists, const char *word, size_t length) {
    for (ColumnRole role = COLUMN_X; role < COLUMN_OTHER; role++) {
        if (is_listed(lists[role], word, length)) {
            return role;
        }
    }
    return COLUMN_OTHER;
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

// An axis joined to a filler or a unit: "xloc", "worldy", "xmm".
static ColumnRole joined_axis(const char *word, size_t length) {
    static const ColumnRole AXES[] = {COLUMN_X, COLUMN_Y, COLUMN_Z};
    for (size_t i = 0; i < 3 && length > 1; i++) {
        if ((tolower((unsigned char)word[0]) == "xyz"[i] &&
             (is_listed(FILLERS, word + 1, length - 1) ||
              is_listed(UNITS, word + 1, length - 1))) ||
            (tolower((unsigned char)word[length - 1]) == "xyz"[i] &&
             is_listed(FILLERS, word, length - 1))) {
            return AXES[i];
        }
    }
    return COLUMN_OTHER;
}

// How many words of a name are in the list, or are not. A unit in brackets is no word.
static size_t count_words(const char *at, const char *list, bool listed) {
    size_t count = 0;
    for (const char *end = at + strcspn(at, "([/"); at < end;) {
        size_t length = word_length((const unsigned char *)at);
        count += length > 0 && is_listed(list, at, length) == listed;
        at += length > 0 ? length : 1;
    }
    return count;
}

typedef struct {
    ColumnRole plain, implied, weak;
    size_t count;
    size_t unknown; // neither fillers nor units; the word that gives the role may be one
    bool not_a_place;
} Words;

static ColumnRole first_of(ColumnRole a, ColumnRole b) { return a < b ? a : b; }

static Words words_of(const char *at, const char *end) {
    Words words = {COLUMN_OTHER, COLUMN_OTHER, COLUMN_OTHER};
    while (at < end) {
        size_t length = word_length((const unsigned char *)at);
        if (length > 0 || isdigit((unsigned char)*at)) {
            words.count++;
            words.unknown += !is_listed(FILLERS, at, length) && !is_listed(UNITS, at, length);
            words.not_a_place |= is_listed(NOT_A_PLACE, at, length);
            words.plain = first_of(words.plain, role_in(PLAIN, at, length));
            words.implied = first_of(words.implied, role_in(IMPLIED, at, length));
            words.weak = first_of(words.weak, role_in(WEAK, at, length));
            words.weak = first_of(words.weak, joined_axis(at, length));
        }
        at += length > 0 ? length : 1;
    }
    return words;
}

static ColumnName name_from(Words words) {
    if (words.not_a_place) {
        return (ColumnName){COLUMN_NOT_A_PLACE};
    }
    NameFit fit = words.unknown <= 1 ? FIT_CLEAR : FIT_LOOSE;
    NameFit best = words.count == 1 ? FIT_EXACT : fit;
    if (words.plain <= COLUMN_Z) {
        return (ColumnName){words.plain, best, fit == FIT_CLEAR};
    }
    if (words.implied != COLUMN_OTHER) {
        return (ColumnName){words.implied, best, false};
    }
    if (words.weak != COLUMN_OTHER && fit == FIT_CLEAR) {
        return (ColumnName){words.weak, fit, false};
    }
    return (ColumnName){words.plain, words.unknown == 0 || words.count == 1 ? best : FIT_LOOSE,
                        words.count == 1};
}

ColumnName column_name(const char *text) {
    if (text[0] == 'V' && isdigit((unsigned char)text[1]) && !text[2]) {
        return (ColumnName){COLUMN_OTHER}; // R's name for a column that had none
    }
    if (strstr(text, "/s)") || strstr(text, "/s]")) {
        return (ColumnName){COLUMN_NOT_A_PLACE};
    }
    // Brackets hold a unit, as in "X (m)", unless they hold the axis, as in "Position (X)".
    ColumnName name = name_from(words_of(text, text + strcspn(text, "([/")));
    if (name.role > COLUMN_Z) {
        ColumnName whole = name_from(words_of(text, text + strlen(text)));
        return whole.role <= COLUMN_Z && whole.plain && !strchr(text, ',') ? whole : name;
    }
    name.elsewhere = count_words(text, ELSEWHERE, true) > 0;
    return name;
}

bool names_instant(const char *text) {
    size_t count = count_words(text, INSTANTS, true);
    return count > 0 && count == count_words(text, INSTANT_FILLERS, false);
}

bool names_robot(const char *text) {
    return count_words(text, ROBOTS, true) > 0 && !names_group(text) &&
           (count_words(text, ROBOTS, false) == 0 || column_name(text).role == COLUMN_ID);
}

bool names_group(const char *text) { return count_words(text, GROUPS, true) > 0; }

bool names_differ_by_number(const char *a, const char *b) {
    static const char NUMBERING[] = "0123456789._ ";
    for (;; a++, b++) {
        a += strspn(a, NUMBERING);
        b += strspn(b, NUMBERING);
        if (!*a || *a != *b) {
            return *a == *b;
        }
    }
}

bool names_differ_by_axis(const char *x, const char *y) {
    for (; *x && *x == *y; x++) {
        y++;
    }
    return tolower((unsigned char)*x) == 'x' && *y == *x + 1 && strcmp(x + 1, y + 1) == 0;
}

bool is_unit(const char *cell) {
    cell += strspn(cell, "([");
    return is_listed(UNITS, cell, strcspn(cell, ")]"));
}
