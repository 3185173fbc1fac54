#include "scheduler/sweep/plan.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "common/number.h"
#include "scheduler/scenario/assumptions.h"
#include "scheduler/scenario/decode_step.h"
#include "scheduler/scenario/keys.h"

#include <ctype.h>
#include <string.h>

enum { MOST_CELLS = 10000, MOST_CELL_ROBOTS = 20 * MAX_ROBOTS };

// The values that one key takes. None means the scenario's own.
typedef struct {
    const KeyRow *key;
    const Override *given;
    Node **values;
    size_t count;
} Axis;

static void add_value(Axis *axis, Document *document, const char *text) {
    axis->values = grow(axis->values, axis->count, sizeof(Node *));
    axis->values[axis->count++] = document_scalar(document, text, axis->given->origin, 0);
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
                         axis->given->origin, MAX_ROBOTS);
    }
    for (uint64_t value = first; value <= last && axis->count <= MOST_CELLS; value += step) {
        add_value(axis, document, real_text((double)value).text);
    }
    return true;
}

static bool read_axis(Document *document, Axis *axis, Error *error) {
    const char *given = axis->given->value;
    if (key_equal(axis->key->name, "robots") &&
        (!isdigit((unsigned char)given[0]) || given[strspn(given, "0123456789,-: ")])) {
        return true; // a file
    }
    char *copy = copy_text(given);
    bool ok = true;
    for (char *rest = copy; ok && rest;) {
        char *item = text_trim(strsep(&rest, ","));
        if (strchr(item, '-') && !item[strspn(item, "0123456789.-:")]) {
            ok = add_range(axis, document, item, error);
        } else {
            add_value(axis, document, item);
        }
    }
    free(copy);
    return ok;
}

// Gives how many there are, with the one that varies fastest first.
static size_t find_axes(const ScenarioSource *source, const KeyRow *keys, Axis *axes) {
    size_t count = 0;
    for (const KeyRow *key = keys; key->name; key++) {
        const Override *given = source_override(source, key->name);
        if (given && (key->kind != KEY_OWN || key->sweep_order)) {
            size_t at = count++;
            for (; at > 0 && axes[at - 1].key->sweep_order > key->sweep_order; at--) {
                axes[at] = axes[at - 1];
            }
            axes[at] = (Axis){.key = key, .given = given};
        }
    }
    return count;
}

// Sets the document's keys to those of one cell. Keys of an order below 0 have columns of their
// own.
static Varied choose_values(const Axis *axes, size_t cell, Document *document) {
    Varied varied = {0};
    for (const Axis *axis = axes; axis->key; axis++) {
        if (axis->count == 0) {
            continue;
        }
        Node *value = axis->values[cell % axis->count];
        document_set(document, axis->key->name, value);
        if (axis->key->sweep_order >= 0 && axis->count > 1) {
            varied_add(&varied, axis->key->name, value->text);
        }
        cell /= axis->count;
    }
    return varied;
}

static bool add_cell(SweepPlan *plan, const Node *root, Varied varied, DecodeOptions options,
                     size_t within, Error *error) {
    plan->cells = grow(plan->cells, plan->count, sizeof(Cell));
    plan->cells[plan->count].varied = varied;
    Scenario *scenario = &plan->cells[plan->count++].scenario;
    options.allows_idle_keys = varied.count > 0;
    options.sibling = plan->count > 1 ? &plan->cells->scenario : NULL;
    bool ok =
        scenario_decode(root, options, scenario, plan->count == 1 ? &plan->notes : NULL, error);
    for (size_t i = 0; ok && i < scenario->setup.step_count; i++) {
        ok = step_runs_in_process(&scenario->setup.script[i], error);
    }
    if (ok && within != FOREVER) {
        Expectation *expect = &scenario->expect;
        *expect = (Expectation){true, OUTCOME_FORMED, expect->given ? expect->shape : SHAPE_COUNT,
                                within, FOREVER};
    }
    if (ok) {
        assumptions_broken(scenario, false, &plan->notes);
    }
    return ok;
}

bool sweep_plan_make(const ScenarioSource *source, size_t within, SweepPlan *plan, Error *error) {
    Axis axes[MOST_KEYS + 1] = {0};
    size_t axis_count = find_axes(source, key_table(), axes);
    Document document;
    bool ok = source_document(source, &document, &plan->notes, error);
    size_t cells = 1;
    for (size_t i = 0; ok && i < axis_count; i++) {
        ok = read_axis(&document, &axes[i], error);
        cells *= axes[i].count && cells <= MOST_CELLS ? axes[i].count : 1;
    }
    for (size_t cell = 0, robots = 0; ok && cell < cells; cell++) {
        Varied varied = choose_values(axes, cell, &document);
        ok = add_cell(plan, document.root, varied, source->options, within, error);
        robots += plan->cells[cell].scenario.setup.count;
        ok = ok && ((cells <= MOST_CELLS && robots <= MOST_CELL_ROBOTS) ||
                    bad_input(error,
                              "a sweep is limited to %d combinations, whose n add up to at most %d",
                              MOST_CELLS, MOST_CELL_ROBOTS));
    }
    for (size_t i = 0; i < axis_count; i++) {
        free(axes[i].values);
    }
    document_free(&document);
    return ok;
}

void sweep_plan_free(SweepPlan *plan) {
    while (plan->count > 0) {
        scenario_free(&plan->cells[--plan->count].scenario);
    }
    free(plan->cells);
    notes_free(&plan->notes);
}
