#include "scheduler/input/fields.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "common/number.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

_Static_assert(sizeof(size_t) == sizeof(uint64_t), "seeds are read into size_t");

static const char *name_at(Names names, size_t index) {
    return *(const char *const *)((const char *)names.rows + index * names.stride);
}

static size_t find_name(Names names, const char *word) {
    size_t index = 0;
    while (name_at(names, index) && !key_equal(name_at(names, index), word)) {
        index++;
    }
    return index;
}

static size_t least_of(size_t a, size_t b) { return a < b ? a : b; }

static size_t edit_distance(const char *word, const char *name) {
    enum { LONGEST = 32 };
    size_t row[LONGEST + 1];
    size_t length = strnlen(name, LONGEST);
    for (size_t j = 0; j <= length; j++) {
        row[j] = j;
    }
    for (size_t i = 0; i < LONGEST && word[i]; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t swap = diagonal + (tolower((unsigned char)word[i]) != name[j - 1]);
            diagonal = row[j];
            row[j] = least_of(swap, least_of(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

const char *nearest_name(const char *word, Names names, bool always) {
    const char *nearest = NULL;
    size_t best = always ? SIZE_MAX : 3;
    for (size_t i = 0; name_at(names, i); i++) {
        size_t distance = edit_distance(word, name_at(names, i));
        if (distance < best) {
            best = distance;
            nearest = name_at(names, i);
        }
    }
    return nearest;
}

static bool refuse(const Node *node, const char *what, const char *wanted, Error *error) {
    if (node->kind != NODE_SCALAR) {
        return node_error(node, error, "%s must be %s, not a %s", what, wanted,
                          node->kind == NODE_LIST ? "list" : "map");
    }
    return node_error(node, error, "%s must be %s, not '%.60s'", what, wanted, node->text);
}

bool field_keys(const Node *map, const char *what, Names known, Error *error) {
    if (map->kind != NODE_MAP) {
        return refuse(map, what, "a map of `key: value`", error);
    }
    for (size_t i = 0; i < map->count; i += 2) {
        const Node *key = map->items[i];
        if (!name_at(known, find_name(known, key->text))) {
            return node_error(key, error, "unknown key '%.60s' in %s; did you mean '%s'?",
                              key->text, what, nearest_name(key->text, known, true));
        }
        for (size_t j = 0; j < i; j += 2) {
            if (key_equal(map->items[j]->text, key->text)) {
                return node_error(key, error, "'%s' is given twice, first on line %zu", key->text,
                                  map->items[j]->line);
            }
        }
    }
    return true;
}

bool field_is_empty(const Node *node) {
    return !node ||
           (node->kind == NODE_SCALAR &&
            (!node->text[0] ||
             (!node->quoted && (key_equal(node->text, "null") || key_equal(node->text, "~")))));
}

bool field_whole(const Node *node, const char *what, uint64_t least, uint64_t most, size_t *value,
                 Error *error) {
    uint64_t whole = 0;
    double real = 0;
    if (!node) {
        return true;
    }
    if (node->kind == NODE_SCALAR && parse_whole(node->text, least, most, &whole)) {
        *value = whole;
        return true;
    }
    // Programs write 3.0, and people 1e6.
    if (node->kind == NODE_SCALAR && parse_real(node->text, &real) && real == floor(real) &&
        real >= (double)least && real <= (double)most && real < 0x1p53) {
        *value = (size_t)real;
        return true;
    }
    char wanted[96];
    snprintf(wanted, sizeof wanted, "a whole number from %" PRIu64 " to %" PRIu64, least, most);
    return refuse(node, what, wanted, error);
}

bool field_real(const Node *node, const char *what, double least, double most, double *value,
                Error *error) {
    if (!node || (node->kind == NODE_SCALAR && parse_real(node->text, value) && *value >= least &&
                  *value <= most)) {
        return true;
    }
    char wanted[96];
    snprintf(wanted, sizeof wanted, "a number from %g to %g", least, most);
    return refuse(node, what, wanted, error);
}

bool parse_switch(const char *text, bool *value) {
    static const char *const WORDS[] = {"false", "true", "no",  "yes", "0",   "1",      "n",
                                        "y",     "f",    "t",   "off", "on",  "falsch", "wahr",
                                        "faux",  "vrai", "0.0", "1.0", "0,0", "1,0",    NULL};
    size_t index = find_name(NAMES(WORDS), text);
    *value = index % 2;
    return WORDS[index] != NULL;
}

bool field_switch(const Node *node, const char *what, bool *value, Error *error) {
    return !node || (node->kind == NODE_SCALAR && parse_switch(node->text, value)) ||
           refuse(node, what, "true or false", error);
}

bool field_choice(const Node *node, const char *what, Names choices, size_t *index, Error *error) {
    if (!node) {
        return true;
    }
    if (node->kind == NODE_SCALAR && name_at(choices, find_name(choices, node->text))) {
        *index = find_name(choices, node->text);
        return true;
    }
    char wanted[400] = "";
    for (size_t i = 0; name_at(choices, i); i++) {
        const char *joint = name_at(choices, i + 1) ? ", " : " or ";
        size_t used = strlen(wanted);
        snprintf(wanted + used, sizeof wanted - used, "%s%s", i ? joint : "", name_at(choices, i));
    }
    return refuse(node, what, wanted, error);
}

bool field_point(const Node *node, const char *what, Point *point, Error *error) {
    if (!node) {
        return true;
    }
    bool pair = node->kind == NODE_LIST && node->count == 2;
    const Node *x = pair ? node->items[0] : node_get(node, "x");
    const Node *y = pair ? node->items[1] : node_get(node, "y");
    if (node->kind == NODE_LIST && !pair) {
        return node_error(node, error,
                          "%s must be [x, y], with a point for decimals, not %zu values", what,
                          node->count);
    }
    if (!x || !y || node->count > 4) {
        return refuse(node, what, "[x, y]", error);
    }
    return field_real(x, "x", -MAX_COORDINATE, MAX_COORDINATE, &point->x, error) &&
           field_real(y, "y", -MAX_COORDINATE, MAX_COORDINATE, &point->y, error);
}
