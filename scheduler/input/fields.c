#include "scheduler/input/fields.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "common/number.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

static const char *name_at(Names names, size_t index) {
    const void *row = names.stride ? (const char *)names.rows + index * names.stride
                                   : ((const void *const *)names.rows)[index];
    return row ? *(const char *const *)row : NULL;
}

static size_t find_name(Names names, const char *word) {
    size_t index = 0;
    while (name_at(names, index) && !key_equal(name_at(names, index), word)) {
        index++;
    }
    return index;
}

static size_t least_of(size_t a, size_t b) { return a < b ? a : b; }

// Two letters that change places are one slip.
static size_t count_slips(const char *word, const char *name) {
    enum { LONGEST = 32 };
    size_t slips[LONGEST + 1][LONGEST + 1];
    size_t rows = strnlen(word, LONGEST);
    size_t columns = strnlen(name, LONGEST);
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                slips[i][j] = i + j;
                continue;
            }
            int letter = tolower((unsigned char)word[i - 1]);
            size_t best = least_of(slips[i - 1][j - 1] + (letter != name[j - 1]),
                                   least_of(slips[i - 1][j], slips[i][j - 1]) + 1);
            bool swapped = i > 1 && j > 1 && letter == name[j - 2] &&
                           tolower((unsigned char)word[i - 2]) == name[j - 1];
            slips[i][j] = swapped ? least_of(best, slips[i - 2][j - 2] + 1) : best;
        }
    }
    return slips[rows][columns];
}

const char *nearest_name(const char *word, Names names) {
    enum { SHORTEST_PART = 4, AS_FAR_AS_A_PART = 3 };
    const char *nearest = NULL;
    size_t best = SIZE_MAX;
    for (size_t i = 0; name_at(names, i); i++) {
        const char *name = name_at(names, i);
        size_t shorter = least_of(strlen(word), strlen(name));
        size_t slips = count_slips(word, name);
        if (slips > (shorter >= 6 ? 2 : shorter >= 3)) {
            // Such as "rounds" for max_rounds, or "num_robots" for robots.
            bool part =
                shorter >= SHORTEST_PART && (strcasestr(name, word) || strcasestr(word, name));
            slips = part ? AS_FAR_AS_A_PART : SIZE_MAX;
        }
        if (slips < best) {
            best = slips;
            nearest = name;
        }
    }
    return nearest;
}

static void list_names(Names names, const char *last_joint, char *text, size_t size) {
    text[0] = '\0';
    for (size_t i = 0; name_at(names, i); i++) {
        const char *joint = name_at(names, i + 1) ? ", " : last_joint;
        size_t used = strlen(text);
        snprintf(text + used, size - used, "%s%s", i ? joint : "", name_at(names, i));
    }
}

static bool refuse_key(const Node *key, const char *what, Names known, Error *error) {
    const char *nearest = nearest_name(key->text, known);
    if (nearest) {
        return node_error(key, error, "unknown key '%.60s' in %s; did you mean '%s'?", key->text,
                          what, nearest);
    }
    char keys[800];
    list_names(known, " and ", keys, sizeof keys);
    return node_error(key, error, "unknown key '%.60s' in %s; its keys are %s", key->text, what,
                      keys);
}

static bool refuse_repeat(const Node *key, const Node *first, Error *error) {
    return node_error(key, error, "'%.60s' is given twice, first on line %zu", key->text,
                      first->line);
}

static int by_text_and_line(const void *a, const void *b) {
    const Node *first = *(const Node *const *)a;
    const Node *second = *(const Node *const *)b;
    int order = strcmp(first->text, second->text);
    return order ? order : (first->line > second->line) - (first->line < second->line);
}

bool field_unique_keys(const Node *map, Error *error) {
    size_t count = map->kind == NODE_MAP ? map->count / 2 : 0;
    const Node **keys = allocate(count + 1, sizeof(Node *));
    for (size_t i = 0; i < count; i++) {
        keys[i] = map->items[2 * i];
    }
    qsort(keys, count, sizeof(Node *), by_text_and_line);
    bool ok = true;
    for (size_t i = 1; ok && i < count; i++) {
        ok = strcmp(keys[i - 1]->text, keys[i]->text) != 0 ||
             refuse_repeat(keys[i], keys[i - 1], error);
    }
    free(keys);
    return ok;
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
            return refuse_key(key, what, known, error);
        }
        for (size_t j = 0; j < i; j += 2) {
            if (key_equal(map->items[j]->text, key->text)) {
                return refuse_repeat(key, map->items[j], error);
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

bool field_whole64(const Node *node, const char *what, uint64_t least, uint64_t most,
                   uint64_t *value, Error *error) {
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
        *value = (uint64_t)real;
        return true;
    }
    char wanted[96];
    snprintf(wanted, sizeof wanted, "a whole number from %" PRIu64 " to %" PRIu64, least, most);
    return refuse(node, what, wanted, error);
}

bool field_whole(const Node *node, const char *what, size_t least, size_t most, size_t *value,
                 Error *error) {
    uint64_t whole = 0;
    if (!field_whole64(node, what, least, most, &whole, error)) {
        return false;
    }
    if (node) {
        *value = (size_t)whole;
    }
    return true;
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
    char wanted[400];
    list_names(choices, " or ", wanted, sizeof wanted);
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

bool field_point_and_z(const Node *node, const char *what, Point *point, double *z, Error *error) {
    if (node->kind != NODE_LIST || node->count < 2 || node->count > 3) {
        return node_error(node, error, "%s must be [x, y] or [x, y, z]", what);
    }
    return field_real(node->items[0], "x", -MAX_COORDINATE, MAX_COORDINATE, &point->x, error) &&
           field_real(node->items[1], "y", -MAX_COORDINATE, MAX_COORDINATE, &point->y, error) &&
           field_real(node->count == 3 ? node->items[2] : NULL, "z", -MAX_COORDINATE,
                      MAX_COORDINATE, z, error);
}
