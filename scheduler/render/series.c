#include "scheduler/render/series.h"

#include "common/memory.h"
#include "common/number.h"
#include "scheduler/input/document.h"

#include <string.h>

enum { OWN_KEYS = 3, MOST_KEYS = OWN_KEYS + MOST_VARIED };

// In the order in which a sweep varies them, the fastest first.
typedef struct {
    const char *name;
    char **values;
    size_t count;
    bool numeric;
} Key;

typedef struct {
    char text[LONGEST_VALUE + 1];
} Value;

static Value value_of(const Tally *tally, size_t key) {
    Value value = {""};
    size_t count = key ? tally->faults : tally->robots;
    if (key < 2 && count == VARIOUS) {
        value = (Value){"various"};
    } else if (key < 2) {
        snprintf(value.text, sizeof value.text, "%zu", count);
    } else {
        snprintf(value.text, sizeof value.text, "%s",
                 key < OWN_KEYS ? tally->layout : tally->varied.values[key - OWN_KEYS]);
    }
    return value;
}

// Adds a copy if it is new. The latest are the likeliest.
static size_t index_among(char ***texts, size_t *count, const char *text) {
    for (size_t i = *count; i > 0; i--) {
        if (strcmp((*texts)[i - 1], text) == 0) {
            return i - 1;
        }
    }
    *texts = grow(*texts, *count, sizeof text);
    (*texts)[*count] = copy_text(text);
    return (*count)++;
}

static void free_texts(char **texts, size_t count) {
    for (size_t i = 0; i < count; i++) {
        free(texts[i]);
    }
    free(texts);
}

static size_t list_keys(const Totals *totals, Key *keys) {
    static const char *const OWN[OWN_KEYS] = {"robots", "faults", "layout"};
    const Varied *varied = &totals->cells[0].varied;
    for (size_t k = 0; k < OWN_KEYS + varied->count; k++) {
        Key *key = &keys[k];
        *key = (Key){.name = k < OWN_KEYS ? OWN[k] : varied->keys[k - OWN_KEYS], .numeric = true};
        double first = 0;
        bool differ = false;
        for (size_t i = 0; i < totals->count; i++) {
            Value value = value_of(&totals->cells[i], k);
            double number = 0;
            index_among(&key->values, &key->count, value.text);
            key->numeric = key->numeric && parse_real(value.text, &number) &&
                           (number == 0 || (fabs(number) < 1e120 && fabs(number) > 1e-120));
            first = i ? first : number;
            differ = differ || number != first;
        }
        key->numeric = key->numeric && differ;
    }
    return OWN_KEYS + varied->count;
}

static bool is_players(const Key *key) {
    return key_equal(key->name, "program") || key_equal(key->name, "algorithm");
}

// Numbers make the better axis, and those who are compared get a line each.
static size_t widest_key(const Key *keys, size_t count) {
    size_t best = 0;
    for (size_t k = 1; k < count; k++) {
        bool wider = keys[k].count > (is_players(&keys[best]) ? 1 : keys[best].count) &&
                     (!is_players(&keys[k]) || keys[best].count == 1);
        best = (keys[k].numeric == keys[best].numeric ? wider : keys[k].numeric) ? k : best;
    }
    return best;
}

// "n = 11, schedule ssync": of the keys but `axis` that were varied, or that were not.
static char *describe(const Tally *tally, const Key *keys, size_t count, size_t axis, bool varied) {
    char *text = copy_text("");
    for (size_t k = 0; k < count; k++) {
        Value value = value_of(tally, k);
        if (k != axis && (keys[k].count > 1) == varied && value.text[0]) {
            const char *name = k < 2 ? (k ? "f =" : "n =") : keys[k].name;
            char *longer = format_text("%s%s%s %s", text, text[0] ? ", " : "", name, value.text);
            free(text);
            text = longer;
        }
    }
    return text;
}

static int compare_data(const void *left, const void *right) {
    const Datum *a = left;
    const Datum *b = right;
    int order = order_of((double)a->series, (double)b->series);
    order = order ? order : order_of(a->x, b->x);
    return order ? order : (a->tally > b->tally) - (a->tally < b->tally);
}

static void sort_cells(const Totals *totals, const Key *keys, size_t count, size_t axis,
                       SeriesSet *set) {
    set->key = copy_text(keys[axis].name);
    set->fixed = describe(totals->cells, keys, count, axis, false);
    set->data = allocate(set->datum_count = totals->count, sizeof(Datum));
    for (size_t i = 0; i < totals->count; i++) {
        Datum *datum = &set->data[i];
        datum->tally = &totals->cells[i];
        char *label = describe(datum->tally, keys, count, axis, true);
        datum->series = index_among(&set->labels, &set->count, label);
        free(label);
        Value value = value_of(datum->tally, axis);
        if (!keys[axis].numeric || !parse_real(value.text, &datum->x)) {
            datum->x = (double)index_among(&set->names, &set->name_count, value.text);
        }
    }
    qsort(set->data, set->datum_count, sizeof(Datum), compare_data);
}

static size_t family_size(const Key *keys, size_t count, size_t axis, size_t most) {
    size_t size = 1;
    for (size_t k = 0; k < count && (k == axis || size * keys[k].count <= most); k++) {
        size *= k == axis ? 1 : keys[k].count;
    }
    return size > 1 ? size : most;
}

bool series_sort(const Totals *totals, const char *against, size_t most_per_chart, SeriesSet *set,
                 Error *error) {
    Key keys[MOST_KEYS] = {0};
    size_t count = list_keys(totals, keys);
    size_t axis = against ? count : widest_key(keys, count);
    char known[MOST_KEYS * 34] = "";
    *set = (SeriesSet){0};
    for (size_t k = 0; against && k < count; k++) {
        size_t used = strlen(known);
        snprintf(known + used, sizeof known - used, "%s%s", k ? ", " : "", keys[k].name);
        axis = key_equal(against, keys[k].name) ? k : axis;
    }
    if (axis < count) {
        sort_cells(totals, keys, count, axis, set);
        set->per_chart = family_size(keys, count, axis, most_per_chart);
    }
    for (size_t k = 0; k < count; k++) {
        free_texts(keys[k].values, keys[k].count);
    }
    return axis < count ||
           bad_input(error, "--against: the keys of this sweep are %s, not '%s'", known, against);
}

void series_free(SeriesSet *set) {
    free_texts(set->names, set->name_count);
    free_texts(set->labels, set->count);
    free(set->key);
    free(set->fixed);
    free(set->data);
    *set = (SeriesSet){0};
}
