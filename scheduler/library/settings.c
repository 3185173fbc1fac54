#include "scheduler/library/settings.h"

#include "common/memory.h"
#include "common/number.h"
#include "scheduler/input/fields.h"
#include "scheduler/job/scenario_flags.h"

#include <string.h>
#include <sys/stat.h>

enum { MOST_NAMES = 2 * MOST_KEYS };

static const char SCENARIO[] = "scenario";

// The scenario's flags and then the work's own, table by table. NULL after the last.
static const Flag *flags_at(const WorkKind *kind, size_t table) {
    size_t own = table - LENGTH_OF(KEY_FLAGS);
    return table < LENGTH_OF(KEY_FLAGS)   ? KEY_FLAGS[table]
           : own < LENGTH_OF(kind->flags) ? kind->flags[own]
                                          : NULL;
}

static const Flag *find_flag(const WorkKind *kind, const char *name, Error *error) {
    const char *names[MOST_NAMES] = {SCENARIO};
    size_t count = 1;
    for (size_t table = 0; flags_at(kind, table); table++) {
        for (const Flag *flag = flags_at(kind, table); flag->name; flag++) {
            if (key_equal(flag->name + 2, name)) {
                return flag;
            }
            assert(count + 1 < MOST_NAMES);
            names[count++] = flag->name + 2;
        }
    }
    const char *meant = nearest_name(name, NAMES(names));
    error_format(error, STATUS_BAD_INPUT, "a %s has no key or flag '%s'%s%s%s", kind->name, name,
                 meant ? "; did you mean '" : "", meant ? meant : "", meant ? "'?" : "");
    return NULL;
}

bool work_takes_flag(const WorkKind *kind, const char *name) {
    return find_flag(kind, name, &(Error){0}) != NULL;
}

json_t *settings_describe(void) {
    static const WorkKind *const KINDS[] = {&RUN_WORK, &SWEEP_WORK, &SEARCH_WORK, NULL};
    json_t *keys = json_pack("{ss}", SCENARIO, "A file of keys, which the others override");
    json_t *json = json_pack("{so}", "keys", keys);
    for (const WorkKind *const *kind = KINDS; *kind; kind++) {
        json_t *flags = json_object();
        json_object_set_new(json, (*kind)->name, flags);
        for (size_t table = 0; flags_at(*kind, table); table++) {
            for (const Flag *flag = flags_at(*kind, table); flag->name; flag++) {
                const char *name = flag->name + 2;
                json_object_set_new(key_named(key_table(), name) ? keys : flags, name,
                                    json_string(flag->help ? flag->help : ""));
            }
        }
    }
    return json;
}

// A number keeps its digits, as it would after a flag.
static Node *read_value(const Setting *setting, Document *document, Error *error) {
    const char *text = setting->value;
    json_t *json = strchr("\"[{", text[0]) ? json_loads(text, JSON_DECODE_ANY, NULL) : NULL;
    Node *node = json ? document_add_json(document, json, setting->name, 0, error)
                      : document_scalar(document, text, setting->name, 0);
    json_decref(json);
    return node;
}

// [0.3, 0.6] as "0.3,0.6", which is how a sweep takes the values of a key.
static Node *join_values(Node *list, Document *document) {
    for (size_t i = 0; i < list->count; i++) {
        if (list->items[i]->kind != NODE_SCALAR || strchr(list->items[i]->text, ',')) {
            return list;
        }
    }
    Draft draft;
    FILE *file = draft_open(&draft);
    for (size_t i = 0; i < list->count; i++) {
        const Node *item = list->items[i];
        double number = 0;
        bool is_real = !item->quoted && strchr(item->text, '.') && parse_real(item->text, &number);
        fprintf(file, "%s%s", i ? "," : "", is_real ? real_text(number).text : item->text);
    }
    char *text = draft_close(&draft);
    Node *joined = document_scalar(document, text, list->source, 0);
    free(text);
    return joined;
}

// Writing to a pipe can raise SIGPIPE, or stall where no cancelling reaches it.
static bool check_file(const Node *path, Error *error) {
    struct stat status;
    bool streams = strcmp(path->text, "-") == 0 ||
                   (stat(path->text, &status) == 0 && S_ISFIFO(status.st_mode));
    return !streams || node_error(path, error, "the library takes a file here, and no pipe");
}

static bool add_flag(const Flag *flag, Node *value, Arguments *arguments, Error *error) {
    bool is_on = true;
    if (value->kind != NODE_SCALAR) {
        return node_error(value, error, "expected one value, not a list or map");
    }
    bool ok = flag->value
                  ? (strcmp(flag->value, "FILE") != 0 && strcmp(flag->value, "TRACE") != 0) ||
                        check_file(value, error)
                  : field_switch(value, "it", &is_on, error);
    if (ok && is_on) {
        arguments_add(arguments, flag->name, value);
    }
    return ok;
}

bool setting_apply(const Setting *setting, const WorkKind *kind, Arguments *arguments,
                   Error *error) {
    bool is_file = key_equal(setting->name, SCENARIO);
    const Flag *flag = is_file ? NULL : find_flag(kind, setting->name, error);
    if (!flag && !is_file) {
        return false;
    }
    Node *value = read_value(setting, &arguments->flags, error);
    if (!value) {
        return false;
    }
    if (!flag) {
        arguments->words = copy_items((void *)&value->text, 1, sizeof value->text);
        arguments->word_count = 1;
        return value->text || node_error(value, error, "expected the name of a file");
    }
    const KeyRow *key = key_named(key_table(), setting->name);
    if (!key && value->kind == NODE_LIST && strstr(flag->help, "may be repeated")) {
        bool ok = true;
        for (size_t i = 0; ok && i < value->count; i++) {
            ok = add_flag(flag, value->items[i], arguments, error);
        }
        return ok;
    }
    if (!key) {
        return add_flag(flag, value, arguments, error);
    }
    bool is_axis = kind->takes_lists && key_is_swept(key) && value->kind == NODE_LIST;
    arguments_add(arguments, flag->name, is_axis ? join_values(value, &arguments->flags) : value);
    return true;
}
