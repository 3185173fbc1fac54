#include "scheduler/sweep/axes.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "common/number.h"
#include "scheduler/input/fields.h"
#include "scheduler/scenario/keys.h"

#include <ctype.h>
#include <string.h>

static void add(Axis *axis, Value value) {
    axis->values = grow(axis->values, axis->count, sizeof value);
    axis->values[axis->count++] = value;
}

static void add_value(Axis *axis, Document *document, const char *text) {
    Node *node = document_scalar(document, text, axis->origin, 0);
    add(axis, (Value){.node = node, .label = node->text});
}

// A-B, or A-B:STEP.
static bool add_range(Axis *axis, Document *document, char *text, Error *error) {
    uint64_t first = 0;
    uint64_t last = 0;
    uint64_t step = 1;
    const char *from = strsep(&text, "-");
    const char *to = strsep(&text, ":");
    if (!parse_whole(from, 0, MAX_ROBOTS, &first) || !parse_whole(to, first, MAX_ROBOTS, &last) ||
        (text && !parse_whole(text, 1, MAX_ROBOTS, &step))) {
        return bad_input(error,
                         "%s: a range is A-B or A-B:STEP, in whole numbers with A <= B <= %d",
                         axis->origin, MAX_ROBOTS);
    }
    for (uint64_t value = first; value <= last && axis->count <= MOST_CELLS; value += step) {
        add_value(axis, document, real_text((double)value).text);
    }
    return true;
}

static bool read_values(Document *document, Axis *axis, const char *given, Error *error) {
    char *copy = copy_text(given);
    bool ok = true;
    for (char *rest = copy; ok && rest;) {
        char *item = text_trim(strsep(&rest, ","));
        if (strchr(item, '-') && !item[strspn(item, "0123456789.-:")] &&
            !parse_real(item, &(double){0})) {
            ok = add_range(axis, document, item, error);
        } else {
            add_value(axis, document, item);
        }
    }
    free(copy);
    return ok;
}

static bool names_file(const char *path, const char *given) {
    return key_equal(path, "robots") &&
           (!isdigit((unsigned char)given[0]) || given[strspn(given, "0123456789,-: ")]);
}

static Axis *find_axis(const Axes *axes, const char *path) {
    for (size_t i = 0; i < axes->count; i++) {
        if (key_equal(axes->items[i].path, path)) {
            return &axes->items[i];
        }
    }
    return NULL;
}

static Axis *add_axis(Axes *axes, const KeyRow *key, const char *path, const char *origin) {
    axes->items = grow(axes->items, axes->count, sizeof(Axis));
    size_t at = axes->count++;
    for (; at > 0 && axes->items[at - 1].key->sweep_order > key->sweep_order; at--) {
        axes->items[at] = axes->items[at - 1];
    }
    axes->items[at] = (Axis){.name = path, .path = path, .key = key, .origin = origin};
    return &axes->items[at];
}

static const char *kept_text(Document *document, const char *text, size_t length) {
    Node *node = document_scalar(document, text, "", 0);
    node->text[length] = '\0';
    return node->text;
}

static bool read_varied(const char *given, Document *document, Axes *axes, Error *error) {
    const char *values = strchr(given, '=');
    if (!values || !values[1]) {
        return bad_input(error, "--vary: expected KEY=A,B,C, not '%s'", given);
    }
    const char *path = kept_text(document, given, (size_t)(values++ - given));
    const char *first = kept_text(document, path, strcspn(path, "."));
    const KeyRow *keys = key_table();
    const KeyRow *key = key_named(keys, first);
    if (!key) {
        const char *near = nearest_name(first, NAMES(keys));
        return bad_input(error, "--vary: a scenario has no key '%s'%s%s%s", first,
                         near ? "; did you mean '" : "", near ? near : "", near ? "'?" : "");
    }
    if (find_axis(axes, path)) {
        return bad_input(error, "--vary: %s is given twice", path);
    }
    if (names_file(path, values)) {
        return bad_input(error, "--vary: robots takes counts here; for places, give --starts");
    }
    char *origin = format_text("--vary %s", path);
    Axis *axis = add_axis(axes, key, strchr(path, '.') ? path : key->name,
                          kept_text(document, origin, strlen(origin)));
    free(origin);
    return read_values(document, axis, values, error);
}

// Of a long command, its end says most. A number tells apart those that would look the same.
static const char *label_of(const char *command, const Axis *axis, Document *document) {
    enum { SHOWN = LONGEST_VALUE - 12 };
    size_t length = strlen(command);
    char *label =
        length > SHOWN ? format_text("...%s", command + length - SHOWN) : copy_text(command);
    for (size_t i = 0; i < axis->count; i++) {
        if (strcmp(axis->values[i].label, label) == 0) {
            char *numbered = format_text("%s (%zu)", label, axis->count + 1);
            free(label);
            label = numbered;
        }
    }
    const char *kept = kept_text(document, label, strlen(label));
    free(label);
    return kept;
}

// The programs go on the axis of the algorithms, so that each plays once.
static bool add_programs(const PlanOptions *options, Document *document, Axes *axes, Error *error) {
    Axis *axis = find_axis(axes, "algorithm");
    if (axis && options->program) {
        return bad_input(
            error, "%s: with --program or --plugin, no algorithm runs; give --versus in its place",
            axis->origin);
    }
    if (options->versus_count == 0) {
        return true;
    }
    if (!axis) {
        const Node *named = node_get(document->root, "algorithm");
        const char *name = named && named->text ? named->text : ALGORITHMS[0]->name;
        axis = add_axis(axes, key_named(key_table(), "algorithm"), "algorithm", "--versus");
        add(axis,
            (Value){.label = label_of(options->program ? options->program : name, axis, document)});
    }
    axis->name = "program";
    for (size_t i = 0; i < options->versus_count; i++) {
        const char *command = options->versus[i];
        add(axis, (Value){.node = axis->count ? axis->values->node : NULL,
                          .program = command,
                          .label = label_of(command, axis, document)});
    }
    return true;
}

bool axes_read(const ScenarioSource *source, const PlanOptions *options, Document *document,
               Axes *axes, Error *error) {
    *axes = (Axes){0};
    bool ok = true;
    for (const KeyRow *key = key_table(); ok && key->name; key++) {
        const Override *given = source_override(source, key->name);
        if (given && given->value && key_is_swept(key)) {
            Axis *axis = add_axis(axes, key, key->name, given->origin);
            ok = names_file(key->name, given->value) ||
                 read_values(document, axis, given->value, error);
        }
    }
    for (size_t i = 0; ok && i < options->vary_count; i++) {
        ok = read_varied(options->vary[i], document, axes, error);
    }
    return ok && add_programs(options, document, axes, error);
}

void axes_free(Axes *axes) {
    for (size_t i = 0; i < axes->count; i++) {
        free(axes->items[i].values);
    }
    free(axes->items);
}
