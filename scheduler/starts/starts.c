#include "scheduler/starts/starts.h"

#include "common/memory.h"
#include "scheduler/input/fields.h"

#include <string.h>

uint64_t hash_text(uint64_t hash, const char *text) {
    for (; *text; text++) {
        hash = (hash ^ (unsigned char)*text) * 0x100000001b3U; // FNV-1a
    }
    return hash;
}

void start_free(Start *start) {
    free(start->json);
    free(start->points);
    free(start->crashed.robots);
    *start = (Start){0};
}

bool starts_begin(Starts *self, const Scenario *scenario, Error *error) {
    if (!self || !self->begin) {
        return true;
    }
    start_free(&self->ahead);
    self->number = 0;
    return self->begin(self->context, scenario, error);
}

void starts_close(Starts *self) {
    if (self) {
        start_free(&self->ahead);
        if (self->close) {
            self->close(self->context);
        }
        *self = (Starts){0};
    }
}

const Start *starts_peek(Starts *self, Error *error) {
    Start *start = &self->ahead;
    if (start_exists(start)) {
        return start;
    }
    if (!self->next(self->context, start, error)) {
        start_free(start);
        return NULL;
    }
    if (start_exists(start)) {
        self->number = start->number = start->number ? start->number : self->number + 1;
        self->hash = start->json ? hash_text(self->hash + start->number, start->json) : self->hash;
    }
    return self->number || bad_input(error, "%s has no starts", self->name) ? start : NULL;
}

bool starts_next(Starts *self, Start *start, Error *error) {
    bool ok = starts_peek(self, error) != NULL;
    *start = self->ahead;
    self->ahead = (Start){0};
    return ok;
}

static bool parse(const char *name, const Start *start, Document *document, Error *error) {
    json_error_t problem;
    json_t *json = json_loads(start->json, JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, &problem);
    if (!json) {
        return bad_input(error, "%s:%zu: not a line of JSON: %s", name, start->number,
                         problem.text);
    }
    json = json_is_array(json) ? json_pack("{so}", "robots", json) : json;
    bool ok = document_from_json(document, json, name, start->number, error);
    json_decref(json);
    return ok && (document->root->kind == NODE_MAP ||
                  node_error(document->root, error,
                             "a start is a list of [x, y], or a map of a scenario's keys"));
}

// Adds the base's keys to the start's own.
static bool lay_over(const StartBase *base, Document *document, Error *error) {
    Node *own = document->root;
    for (size_t i = 0; i < own->count; i += 2) {
        if (node_get(base->varied, own->items[i]->text)) {
            return node_error(own, error, "a start cannot give %s, which is being varied",
                              own->items[i]->text);
        }
    }
    Node given = *own;
    for (size_t i = 0; base->root && i < base->root->count; i += 2) {
        given.items = own->items;
        if (!node_get(&given, base->root->items[i]->text)) {
            node_append(own, base->root->items[i]);
            node_append(own, base->root->items[i + 1]);
        }
    }
    return true;
}

// The fault may lie in how a key of the base goes with this start, which must still be named.
static bool blame(const char *name, const Start *start, Error *error) {
    char *place = format_text("%s:%zu:", name, start->number);
    if (strncmp(error->message, place, strlen(place)) != 0) {
        error_prepend(error, "%s:%zu", name, start->number);
    }
    free(place);
    return false;
}

static bool decode(const StartBase *base, const char *name, const Start *start, Scenario *scenario,
                   bool *has_seed, Notes *notes, Error *error) {
    Document document = {0};
    DecodeOptions options = base->options;
    options.sibling = NULL;
    *scenario = (Scenario){0};
    bool ok = parse(name, start, &document, error);
    *has_seed = ok && node_get(document.root, "seed");
    ok = ok && lay_over(base, &document, error) &&
         scenario_decode(document.root, options, scenario, notes, error);
    document_free(&document);
    return ok || blame(name, start, error);
}

bool start_base_decode(StartBase *base, Starts *starts, Notes *notes, Error *error) {
    base->scenario = (Scenario){0};
    if (!starts || starts->begin) {
        return scenario_decode(base->root, base->options, &base->scenario, notes, error) &&
               starts_begin(starts, &base->scenario, error);
    }
    const Start *first = starts_peek(starts, error);
    if (first && !first->json) {
        return scenario_decode(base->root, base->options, &base->scenario, notes, error);
    }
    return first && decode(base, starts->name, first, &base->scenario, &(bool){0}, notes, error);
}

bool start_scenario(const StartBase *base, const Starts *starts, const Start *start,
                    Scenario *scenario, bool *has_seed, Error *error) {
    if (start->json) {
        return decode(base, starts->name, start, scenario, has_seed, NULL, error);
    }
    *has_seed = false;
    *scenario = scenario_share(&base->scenario);
    Setup *setup = &scenario->setup;
    if (start->points) {
        memcpy(setup->positions, start->points, setup->count * sizeof(Point));
        scenario->layout = NULL;
    }
    if (start->crashed.robots) {
        free(setup->crashed.robots);
        setup->crashed = robot_list_copy(&start->crashed);
        scenario->crashes = CRASHES_GIVEN;
    }
    return true;
}
