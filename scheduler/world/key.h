// A scenario's key, as a row. The model's rows are in model.def, and a goal's in its own file.
#pragma once

#include "common/geometry/point.h"

struct Setup;

#define SWITCH_OR_VALUE "true|false"

// Keys of a kind are read and written alike. One of KEY_OWN has code of its own in scenario/.
// KEY_POINTS is a list or a file with a point for each robot; a goal has one such key at most.
typedef enum { KEY_OWN, KEY_REAL, KEY_WHOLE, KEY_SWITCH, KEY_POINTS } KeyKind;
typedef enum { KEYS_OF_SCENARIO, KEYS_OF_MODEL, KEYS_OF_TABLE, KEY_GROUPS } KeyGroup;

typedef struct KeyRow {
    const char *name;
    const char *value, *help; // for --help and the manual; without a value it has no flag
    KeyKind kind;
    double usual, least, most;

    // All that follows may be left out.
    const char *const *words; // a KEY_WHOLE is one of these, held as its index; ends with NULL
    const char *word;         // one that it takes besides; for a number, it stands for 0
    const char *list_marks;   // what parts a flag's value into a list
    void (*fit)(const struct Setup *setup, struct KeyRow *row); // sets limits that depend on others
    const char *(*idle)(const struct Setup *setup);             // why it makes no sense, or NULL
    const char *caption;       // names it where a model is printed, unless it is as usual
    const char *label, *blank; // of its field in the live page, and what an empty one means
    bool writes_zero;          // or else a trace leaves out a 0 that is usual
    bool engine_knows;         // the search, and the shortcuts for the paper's model, allow for it
    int sweep_order;           // the lowest varies fastest; a KEY_OWN is swept only if it has one
    bool is_length;            // an invariant's: unless it is 0, the invariant depends on size
    KeyGroup group;
    size_t offset; // in a Model
} KeyRow;

// The values of keys that are not the model's, such as a goal's.
typedef struct {
    struct {
        const KeyRow *key;
        double number;
    } items[8];
    size_t count;
    Point *points; // of a KEY_POINTS, or NULL
    size_t point_count;
} Settings;

// The key's usual value if it has none here.
static inline double settings_number(const Settings *settings, const KeyRow *key) {
    for (size_t i = 0; i < settings->count; i++) {
        if (settings->items[i].key == key) {
            return settings->items[i].number;
        }
    }
    return key->usual;
}
