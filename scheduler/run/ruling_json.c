#include "scheduler/run/ruling_json.h"

#include "common/users_text.h"
#include "robotd/program/answer.h"
#include "scheduler/output/json_text.h"
#include "scheduler/scenario/encode.h"

#include <assert.h>
#include <string.h>

static const char NO_RULING[] = "is not true, false or {\"met\": ..., \"broken\": ..., "
                                "\"measures\": ...}; print anything else to standard error";

json_t *measures_to_json(const Measures *measures) {
    json_t *json = json_object();
    for (size_t i = 0; i < measures->count; i++) {
        json_object_set_new(json, measures->items[i].name, real_to_json(measures->items[i].value));
    }
    return json;
}

json_t *ruling_to_json(const Ruling *ruling) {
    return json_pack("{sb ss* so*}", "met", ruling->met, "broken",
                     ruling->broken[0] ? ruling->broken : NULL, "measures",
                     ruling->measures.count ? measures_to_json(&ruling->measures) : NULL);
}

static const char *read_measures(json_t *json, Measures *measures) {
    static_assert(MOST_JUDGES_MEASURES == 15 && LONGEST_MEASURE_NAME == 40, "the texts say so");
    if (json_object_size(json) > MOST_JUDGES_MEASURES) {
        return "has more than 15 measures";
    }
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at)) {
        const char *key = json_object_iter_key(at);
        const json_t *value = json_object_iter_value(at);
        char name[LONGEST_MEASURE_NAME + 1];
        users_text_copy(name, sizeof name, key, strlen(key));
        if (!key[0] || strcmp(name, key) != 0) {
            return "has a measure whose name is not 1 to 40 bytes of plain text";
        }
        if (json_is_number(value)) {
            measures_set(measures, name, json_number_value(value));
        } else if (!json_is_null(value)) {
            return "has a measure that is not a number";
        }
    }
    return !json || json_is_null(json) || json_is_object(json)
               ? NULL
               : "has \"measures\" that are not a map from names to numbers";
}

const char *ruling_from_json(json_t *json, Ruling *ruling) {
    const json_t *met = json_is_boolean(json) ? json : json_object_get(json, "met");
    const json_t *breach = json_object_get(json, "broken");
    json_t *measures = json_object_get(json, "measures");
    *ruling = (Ruling){.met = json_is_true(met)};
    if (!json_is_object(json)) {
        return met ? NULL : NO_RULING;
    }
    // A key that is misspelt would otherwise let every run pass.
    if (json_object_size(json) > (size_t) !!met + !!breach + !!measures) {
        return "has a key other than \"met\", \"broken\" and \"measures\"";
    }
    if (met && !json_is_boolean(met)) {
        return "has a \"met\" that is not true or false";
    }
    if (json_string_length(breach) > 0) {
        users_text_copy(ruling->broken, sizeof ruling->broken, json_string_value(breach),
                        json_string_length(breach));
    } else if (breach && !json_is_null(breach) && !json_is_false(breach)) {
        return "has a \"broken\" that does not say what is; give some text, or null";
    }
    return read_measures(measures, &ruling->measures);
}

const char *ruling_parse(const char *line, size_t length, Ruling *ruling) {
    json_t *json = NULL;
    const char *fault = answer_load(line, length, NO_RULING, &json);
    fault = fault ? fault : ruling_from_json(json, ruling);
    json_decref(json);
    return fault;
}

char *standing_text(const Standing *standing) {
    json_t *lights = json_array();
    for (size_t i = 0; i < standing->count; i++) {
        json_array_append_new(lights, json_integer(standing->lights[i]));
    }
    json_t *json = json_pack(
        "{so so so so so}", "points", points_to_json(standing->points, standing->count), "lights",
        lights, "crashed", robots_to_json(standing->crashed.robots, standing->crashed.count),
        "byzantine", robots_to_json(standing->byzantine.robots, standing->byzantine.count),
        "faults", size_to_json(standing->faults));
    char *line = json_text(json);
    json_decref(json);
    return line;
}
