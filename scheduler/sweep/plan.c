#include "scheduler/sweep/plan.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/scenario/assumptions.h"
#include "scheduler/sweep/axes.h"

#include <string.h>

enum { MOST_CELL_ROBOTS = 20 * MAX_ROBOTS };

static bool is_within_key(const Axis *axis) { return strchr(axis->path, '.') != NULL; }

// Keys of an order below 0 have columns of their own.
static bool choose_values(const Axes *axes, size_t number, Document *document, Cell *cell,
                          Error *error) {
    StartBase *base = &cell->base;
    base->root = document->root;
    for (const Axis *axis = axes->items; axis < axes->items + axes->count; axis++) {
        if (axis->count == 0) {
            continue;
        }
        const Value *value = &axis->values[number % axis->count];
        if (value->node &&
            !(base->root = node_with(document, base->root, axis->path, value->node))) {
            return bad_input(error,
                             "%s: the scenario has no such place; a list's items count from 0",
                             axis->origin);
        }
        if (value->node && axis->count > 1) {
            base->varied = node_with(document, base->varied, axis->key->name, value->node);
        }
        if (value->program) {
            cell->program = value->program;
            base->options.has_program = true;
        }
        if ((axis->key->sweep_order >= 0 || is_within_key(axis)) && axis->count > 1) {
            varied_add(&cell->varied, axis->name, value->label);
        }
        number /= axis->count;
    }
    return true;
}

// Whether all cells have the same turns, script and file of positions.
static bool are_siblings(const Axes *axes) {
    bool are = true;
    for (size_t i = 0; i < axes->count; i++) {
        are = are && !is_within_key(&axes->items[i]) &&
              axes->items[i].key->group != KEYS_OF_TABLE &&
              !key_equal(axes->items[i].path, "crashed");
    }
    return are;
}

static bool add_cell(SweepPlan *plan, const Axes *axes, DecodeOptions decoding,
                     const PlanOptions *options, Error *error) {
    Cell *cell = &plan->cells[plan->count++];
    const Scenario *first = &plan->cells->base.scenario;
    Scenario *scenario = &cell->base.scenario;
    *cell = (Cell){.base.options = decoding, .within = options->within};
    if (!choose_values(axes, plan->count - 1, &plan->document, cell, error)) {
        return false;
    }
    cell->base.options.allows_idle_keys = cell->varied.count > 0;
    cell->base.options.sibling = plan->count > 1 && are_siblings(axes) ? first : NULL;
    if (!start_base_decode(&cell->base, options->starts, plan->count == 1 ? &plan->notes : NULL,
                           error) ||
        !cell_prepare(cell, scenario, error)) {
        return false;
    }
    assumptions_broken(scenario, false, &plan->notes);
    if (strcmp(scenario->goal->name, first->goal->name) != 0 &&
        !node_get(cell->base.varied, "goal")) {
        notes_add(&plan->notes, "each algorithm is judged by its own goal; --goal gives them one");
    }
    return true;
}

bool sweep_plan_make(const ScenarioSource *source, const PlanOptions *options, SweepPlan *plan,
                     Error *error) {
    Axes axes = {0};
    bool ok = source_document(source, &plan->document, &plan->notes, error) &&
              axes_read(source, options, &plan->document, &axes, error);
    size_t cells = 1;
    for (size_t i = 0; ok && i < axes.count; i++) {
        cells *= axes.items[i].count && cells <= MOST_CELLS ? axes.items[i].count : 1;
    }
    plan->cells = allocate(cells <= MOST_CELLS ? cells : 1, sizeof(Cell));
    for (size_t cell = 0, robots = 0; ok && cell < cells; cell++) {
        ok = add_cell(plan, &axes, source->options, options, error);
        robots += plan->cells[cell].base.scenario.setup.count;
        ok = ok && ((cells <= MOST_CELLS && robots <= MOST_CELL_ROBOTS) ||
                    bad_input(error,
                              "a sweep is limited to %d combinations, whose n add up to at most %d",
                              MOST_CELLS, MOST_CELL_ROBOTS));
    }
    axes_free(&axes);
    return ok;
}

void sweep_plan_free(SweepPlan *plan) {
    while (plan->count > 0) {
        scenario_free(&plan->cells[--plan->count].base.scenario);
    }
    free(plan->cells);
    document_free(&plan->document);
    notes_free(&plan->notes);
}
