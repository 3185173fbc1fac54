// scheduler sweep
#include "scheduler/sweep/sweep.h"

#include "common/bounds.h"
#include "common/cores.h"
#include "common/log.h"
#include "common/memory.h"
#include "common/number.h"
#include "scheduler/cli/scenario_flags.h"
#include "scheduler/input/fields.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/output/output.h"
#include "scheduler/scenario/assumptions.h"
#include "scheduler/scenario/decode.h"
#include "scheduler/swarm/launcher.h"

static const Flag FLAGS[] = {
    {"--runs", "K", "For each layout, n and f (default 1000)"},
    {"--within", "R", "A run fails unless it forms within R rounds"},
    {"--threads", "T", "(default: one for each core)"},
    {"--shard", "I/N",
     "Only the Ith of N equal shares; `scheduler merge` joins their --json output"},
    {"--csv", "FILE", "Write a row for each run"},
    {"--failures", "FOLDER",
     "Where failures are saved, shrunk (default sweep-failures); \"\" for nowhere"},
    FLAG_JSON,
    {NULL, NULL, NULL}};

enum { MOST_CELLS = 10000, MOST_CELL_ROBOTS = 20 * MAX_ROBOTS, MOST_THREADS = 1024, AXES = 3 };

// The values that one of --layout, --faults and --robots takes. None means the scenario's own.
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
    if (!parse_whole(from, 1, MAX_ROBOTS, &first) || !parse_whole(to, first, MAX_ROBOTS, &last) ||
        (text && !parse_whole(text, 1, MAX_ROBOTS, &step))) {
        return bad_input(error, "%s: a range is A-B or A-B:STEP, with 1 <= A <= B <= %d",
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
        if (strchr(item, '-')) {
            ok = add_range(axis, document, item, error);
        } else {
            add_value(axis, document, item);
        }
    }
    free(copy);
    return ok;
}

typedef struct {
    Scenario *cells;
    size_t count;
    Notes notes;
} Plan;

static bool add_cell(Plan *plan, const Document *document, const Node *within, Error *error) {
    plan->cells = grow(plan->cells, plan->count, sizeof(Scenario));
    Scenario *cell = &plan->cells[plan->count++];
    bool ok = scenario_decode(document->root, (DecodeOptions){.reads_files = true}, cell,
                              plan->count == 1 ? &plan->notes : NULL, error);
    for (size_t i = 0; ok && i < cell->setup.step_count; i++) {
        ok = mode_allows(MODE_IN_PROCESS, &cell->setup.script[i], error);
    }
    if (ok && within) {
        cell->expect =
            (Expectation){true, OUTCOME_FORMED,
                          cell->expect.given ? cell->expect.shape : SHAPE_COUNT, 0, FOREVER};
        ok = field_whole(within, "it", 0, MAX_ROUNDS, &cell->expect.rounds, error);
    }
    if (ok) {
        assumptions_broken(cell, false, &plan->notes);
    }
    return ok;
}

static bool make_plan(const Arguments *arguments, Plan *plan, Error *error) {
    Axis axes[AXES] = {{.flag = "--robots"}, {.flag = "--faults"}, {.flag = "--layout"}};
    Document document;
    bool ok = scenario_document(arguments->word_count ? arguments->words[0] : NULL, arguments,
                                &document, &plan->notes, error);
    size_t cells = 1;
    for (size_t i = 0; ok && i < AXES; i++) {
        ok = read_axis(arguments, &document, &axes[i], error);
        cells *= axes[i].count ? axes[i].count : 1;
    }
    for (size_t cell = 0, robots = 0; ok && cell < cells; cell++) {
        for (size_t i = 0, rest = cell; i < AXES; i++) {
            if (axes[i].count) {
                document_set(&document, axes[i].flag + 2, axes[i].values[rest % axes[i].count]);
                rest /= axes[i].count;
            }
        }
        ok = add_cell(plan, &document, flag_node(arguments, "--within"), error);
        robots += plan->cells[cell].setup.count;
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

// Shard 0 is shard N, so that counting from either 0 or 1 covers the sweep once.
static bool parse_shard(const char *text, Sweep *sweep, Error *error) {
    char *index = copy_text(text ? text : "1/1");
    char *total = index;
    strsep(&total, "/");
    bool ok = total && parse_whole(total, 1, 1000000, &sweep->shards) &&
              parse_whole(index, 0, sweep->shards, &sweep->shard);
    sweep->shard = sweep->shard ? sweep->shard : sweep->shards;
    free(index);
    return ok || bad_input(error, "--shard: expected I/N with I from 1 to N, not '%s'", text);
}

static bool read_options(const Arguments *arguments, Sweep *sweep, Error *error) {

    const char *failures = flag_text(arguments, "--failures");
    *sweep = (Sweep){.runs = 1000,
                     .threads = usable_cores(),
                     .failures = failures ? failures : "sweep-failures",
                     .progress = isatty(STDERR_FILENO)};
    sweep->failures = sweep->failures[0] ? sweep->failures : NULL;
    return field_whole(flag_node(arguments, "--runs"), "it", 1, 1000000000000, &sweep->runs,
                       error) &&
           field_whole(flag_node(arguments, "--threads"), "it", 1, MOST_THREADS, &sweep->threads,
                       error) &&
           parse_shard(flag_text(arguments, "--shard"), sweep, error);
}

static bool open_csv(const Arguments *arguments, const Plan *plan, Output *csv, Error *error) {
    const char *path = flag_text(arguments, "--csv");
    return !path || (output_check(path, error) &&
                     output_check_distinct(path, arguments->word_count ? arguments->words[0] : NULL,
                                           error) &&
                     output_check_distinct(path, plan->cells[0].positions_file, error) &&
                     output_open(csv, path, error));
}

static int sweep_command(Arguments *arguments) {
    Sweep sweep;
    Plan plan = {0};
    Output csv = {0};
    Totals totals = {0};
    Error error;
    bool ok = read_options(arguments, &sweep, &error) && make_plan(arguments, &plan, &error) &&
              open_csv(arguments, &plan, &csv, &error);
    if (ok) {
        notes_log(&plan.notes);
        interrupt_install();
        sweep.cells = plan.cells;
        sweep.cell_count = plan.count;
        sweep.csv = csv.file;
        ok = sweep_run(&sweep, &totals, &error);
    }
    // What was done before an interrupt is still worth having.
    bool has_results = ok || (totals.cells && error.status > STATUS_SIGNAL);
    totals.shard = ok ? totals.shard : 0;
    int status = has_results ? totals_report(&totals, flag_given(arguments, "--json")) : STATUS_OK;
    if (status == STATUS_NOT_FORMED && sweep.failures) {
        log_line("the failures are saved in %s", sweep.failures);
    }
    ok = (!has_results || !csv.file || output_commit(&csv, &error)) && ok;
    output_abandon(&csv);
    while (plan.count > 0) {
        scenario_free(&plan.cells[--plan.count]);
    }
    free(plan.cells);
    notes_free(&plan.notes);
    free(totals.cells);
    return ok ? status : error_report(&error);
}

const Command SWEEP_COMMAND = {
    "sweep",
    "[SCENARIO.yaml]",
    0,
    1,
    "Run many random starts in-process, on every core",
    "--robots, --faults and --layout take lists here, such as 11,20-100:10 or grid,ring. A run "
    "fails if "
    "it misses the scenario's `expect` or, with none, does not form although a pattern exists.\n\n"
    "Exit status: 0 no run failed; 1 some did.",
    {{"The sweep:", FLAGS}, SCENARIO_GROUP, TABLE_GROUP},
    sweep_command};
