#include "scheduler/scenario/save.h"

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
        json_print(tall ? json_array_get(value, i) : value, file);
    }
    putc('\n', file);
}

void scenario_print(const Scenario *scenario, const char *comment, FILE *file) {
    for (size_t length = 0; *comment; comment += length + (comment[length] != '\0')) {
        length = strcspn(comment, "\n");
        fprintf(file, "# %.*s\n", (int)length, comment);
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
