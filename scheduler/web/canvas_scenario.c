#include "scheduler/web/canvas_scenario.h"

#include "common/memory.h"
#include "scheduler/output/json_text.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/scenario/save.h"
#include "scheduler/scenario/source.h"

#include <inttypes.h>

static const char CANVAS[] = "the canvas";

static bool fits(size_t robots, Error *error) {
    return (robots > 0 && robots <= MOST_CANVAS_ROBOTS) ||
           bad_input(error, "place from 1 to %d robots", MOST_CANVAS_ROBOTS);
}

bool canvas_scenario_decode(json_t *json, Scenario *scenario, Notes *notes, Error *error) {
    Document trees = {0};
    Override *overrides = allocate(json_object_size(json), sizeof *overrides);
    ScenarioSource source = {.overrides = overrides, .options.reads_files = false};
    *scenario = (Scenario){0};
    bool ok = fits(json_array_size(json_object_get(json, "robots")), error);
    for (void *at = json_object_iter(json); ok && at; at = json_object_iter_next(json, at)) {
        json_t *value = json_object_iter_value(at);
        Override given = {json_object_iter_key(at), json_string_value(value), NULL, CANVAS};
        given.tree = given.value ? NULL : document_add_json(&trees, value, CANVAS, 0, error);
        ok = given.value || given.tree;
        overrides[source.override_count++] = given;
    }
    ok = ok && source_load(&source, scenario, notes, error);
    document_free(&trees);
    free(overrides);
    return ok;
}

char *canvas_scenario_write(const char *json, Error *error) {
    json_t *given = json_loads(json, JSON_REJECT_DUPLICATES, NULL);
    Scenario scenario;
    Notes notes = {0};
    char *text = NULL;
    if (canvas_scenario_decode(given, &scenario, &notes, error)) {
        Draft draft;
        scenario_print(&scenario, "", draft_open(&draft));
        text = draft_close(&draft);
    }
    notes_free(&notes);
    scenario_free(&scenario);
    json_decref(given);
    return text;
}

// The seed is text, since a page's numbers have too few digits for it.
static json_t *to_json(const Scenario *scenario) {
    json_t *json = json_object();
    scenario_to_json(scenario, "robots", json);
    json_object_set_new(json, "seed", json_sprintf("%" PRIu64, scenario->setup.seed));
    return json;
}

static bool is_needless(json_t *json, const char *key) {
    json_t *without = json_copy(json);
    json_object_del(without, key);
    Scenario scenario;
    Notes notes = {0};
    Error ignored;
    json_t *again =
        canvas_scenario_decode(without, &scenario, &notes, &ignored) ? to_json(&scenario) : NULL;
    bool same = json_equal(again, json);
    json_decref(again);
    json_decref(without);
    notes_free(&notes);
    scenario_free(&scenario);
    return same;
}

char *canvas_scenario_read(const char *text, Error *error) {
    ScenarioSource source = {.text = text, .options.reads_files = false};
    Scenario scenario;
    Notes notes = {0};
    char *answer = NULL;
    if (source_load(&source, &scenario, &notes, error) && fits(scenario.setup.count, error)) {
        json_t *json = to_json(&scenario);
        json_t *needless = json_array();
        for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at)) {
            if (is_needless(json, json_object_iter_key(at))) {
                json_array_append_new(needless, json_string(json_object_iter_key(at)));
            }
        }
        json_t *both = json_pack("{so so}", "scenario", json, "needless", needless);
        answer = json_text(both);
        json_decref(both);
    }
    notes_free(&notes);
    scenario_free(&scenario);
    return answer;
}
