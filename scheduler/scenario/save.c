#include "scheduler/scenario/save.h"

#include "common/memory.h"
#include "scheduler/input/text.h"
#include "scheduler/output/json_text.h"
#include "scheduler/output/output.h"
#include "scheduler/scenario/encode.h"

#include <string.h>

// JSON values are YAML too. Lists of points or steps get a line for each.
static void print_entry(FILE *file, const char *key, json_t *value) {
    const json_t *first = json_array_get(value, 0);
    bool tall = json_is_object(first) || json_is_real(json_array_get(first, 0));
    fprintf(file, "%s:", key);
    for (size_t i = 0; i < (tall ? json_array_size(value) : 1); i++) {
        fputs(tall ? "\n  - " : " ", file);
        json_print_as_yaml(tall ? json_array_get(value, i) : value, file);
    }
    putc('\n', file);
}

// A comment has no escapes, and may quote a name or a command. Nothing in it may end its line, or
// spoil the file's encoding.
static void print_comment(const char *line, size_t length, FILE *file) {
    char *copy = format_text("%.*s", (int)length, line);
    for (char *at = copy; *at; at++) {
        *at = (char)((unsigned char)*at < ' ' ? ' ' : *at);
    }
    json_t *valid = text_to_json(copy);
    char *escaped = text_escape_for_yaml(json_string_value(valid));
    fprintf(file, "# %s\n", escaped);
    free(escaped);
    json_decref(valid);
    free(copy);
}

void scenario_print(const Scenario *scenario, const char *comment, FILE *file) {
    for (size_t length = 0; *comment; comment += length + (comment[length] != '\0')) {
        length = strcspn(comment, "\n");
        print_comment(comment, length, file);
    }
    json_t *json = json_object();
    scenario_to_json(scenario, "robots", json);
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at)) {
        print_entry(file, json_object_iter_key(at), json_object_iter_value(at));
    }
    json_decref(json);
}

bool scenario_save(const Scenario *scenario, const char *comment, const char *path, Error *error) {
    Output output;
    if (!output_open(&output, path, error)) {
        return false;
    }
    scenario_print(scenario, comment, output.file);
    return output_commit(&output, error);
}
