#include "scheduler/cli/sweep_plan.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "common/number.h"
#include "scheduler/input/fields.h"
#include "scheduler/scenario/assumptions.h"
#include "scheduler/swarm/launcher.h"

// The first three have columns of their own in a sweep's results. The first varies fastest.
static const char *const AXIS_FLAGS[] = {
    "--robots", "--faults",      "--layout",     "--activation", "--max-idle",
    "--delta",  "--stop",        "--visibility", "--opaque",     "--multiplicity",
    "--lights", "--sees-lights", "--epsilon",    "--frames",     "--schedule"};

enum {
    AXES = LENGTH_OF(AXIS_FLAGS),
    FIRST_MODEL_AXIS = 3,
    MOST_CELLS = 10000,
    MOST_CELL_ROBOTS = 20 * MAX_ROBOTS
};

// The values that one flag takes. None means the scenario's own.
typedef struct {
    const char *flag;
    Node **values;
    size_t count;
} Axis;

static void add_value(Axis *axis, Document *document, const char *text) {
    axis->values = grow(axis->values, axis->count, sizeof(Node *));
    axis->values[axis->count++] = document_scalar(document, text, axis->flag, 0);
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
                         axis->flag, MAX_ROBOTS);
    }
    for (uint64_t value = first; value <= last && axis->count <= MOST_CELLS; value += step) {
        add_value(axis, document, real_text((double)value).text);
    }
    return true;
}

static bool read_axis(const Arguments *arguments, Document *document, Axis *axis, Error *error) {
    const char *given = flag_text(arguments, axis->flag);
    bool is_file = given && strcmp(axis->flag, "--robots") == 0 &&
                   (!isdigit((unsigned char)given[0]) || given[strspn(given, "0123456789,-: ")]);
    if (!given || is_file) {
        return true;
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

// Sets the document's keys to those of one cell.
static Varied choose_values(const Axis *axes, size_t cell, Document *document) {
    Varied varied = {0};
    for (size_t i = 0; i < AXES; i++) {
        if (axes[i].count == 0) {
            continue;
        }
        Node *value = axes[i].values[cell % axes[i].count];
        document_set(document, axes[i].flag + 2, value);
        if (i >= FIRST_MODEL_AXIS && axes[i].count > 1) {
            varied_add(&varied, axes[i].flag + 2, value->text);
        }
        cell /= axes[i].count;
    }
    return varied;
}

static bool add_cell(SweepPlan *plan, const Node *root, Varied varied, const Arguments *arguments,
                     Error *error) {
    plan->cells = grow(plan->cells, plan->count, sizeof(Cell));
    plan->cells[plan->count].varied = varied;
    Scenario *scenario = &plan->cells[plan->count++].scenario;
    DecodeOptions options = decode_options_from(arguments);
    options.allows_idle_keys = varied.count > 0;
    options.sibling = plan->count > 1 ? &plan->cells->scenario : NULL;
    bool ok =
        scenario_decode(root, options, scenario, plan->count == 1 ? &plan->notes : NULL, error);
    for (size_t i = 0; ok && i < scenario->setup.step_count; i++) {
        ok = mode_allows(MODE_IN_PROCESS, &scenario->setup.script[i], error);
    }
    const Node *within = flag_node(arguments, "--within");
    if (ok && within) {
        Expectation *expect = &scenario->expect;
        *expect = (Expectation){true, OUTCOME_FORMED, expect->given ? expect->shape : SHAPE_COUNT,
                                0, FOREVER};
        ok = field_whole(within, "it", 0, MAX_ROUNDS, &expect->rounds, error);
    }
    if (ok) {
        assumptions_broken(scenario, false, &plan->notes);
    }
    return ok;
}

bool sweep_plan_make(const Arguments *arguments, SweepPlan *plan, Error *error) {
    Axis axes[AXES] = {0};
    Document document;
    bool ok = scenario_document(arguments->word_count ? arguments->words[0] : NULL, arguments,
                                &document, &plan->notes, error);
    size_t cells = 1;
    for (size_t i = 0; ok && i < AXES; i++) {
        axes[i].flag = AXIS_FLAGS[i];
        ok = read_axis(arguments, &document, &axes[i], error);
        cells *= axes[i].count && cells <= MOST_CELLS ? axes[i].count : 1;
    }
    for (size_t cell = 0, robots = 0; ok && cell < cells; cell++) {
        Varied varied = choose_values(axes, cell, &document);
        ok = add_cell(plan, document.root, varied, arguments, error);
        robots += plan->cells[cell].scenario.setup.count;
        ok = ok && ((cells <= MOST_CELLS && robots <= MOST_CELL_ROBOTS) ||
                    bad_input(error,
                              "a sweep is limited to %d combinations, whose n add up to at most %d",
                              MOST_CELLS, MOST_CELL_ROBOTS));
    }
    for (size_t i = 0; i < AXES; i++) {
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
