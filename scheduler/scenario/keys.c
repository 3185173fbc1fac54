#include "scheduler/scenario/keys.h"

#include "common/memory.h"
#include "common/number.h"
#include "scheduler/input/document.h"

#include <pthread.h>

// decode.c and encode.c have the code for these.
static const KeyRow FIRST_KEYS[] = {
    {"name", "TEXT", "A title for reports and pictures"},
    {"faults", "F",
     "The bound f that the robots are told: 1 to 5 for a conic, else from 0 (default: the most "
     "that n allows, up to 5, for the goals conic, gather, converge and none; else 0)",
     .label = "Faults, f", .blank = "by n", .sweep_order = -2},
    {"seed", "S", "Decides random starts, frames and choices (default 1)", .label = "Seed",
     .blank = "1"},
    {"robots", "N|FILE",
     "A random start of N robots, or a file of positions; - is standard input (default 2f + 1)",
     .sweep_order = -3},
    {"layout", "NAME",
     "Of a random start: uniform (default), clustered, mirrored, grid, ring, line, towers or "
     "connected",
     .sweep_order = -1},
    {"crashed", "0,3,5",
     "Who has crashed at the start, or none. Or how to draw f robots: convex, within the paper's "
     "model, or any (default: a file's crashed column, else convex)"},
    {"max_rounds", "R",
     "Give up after round R (default: 20 after the script's last step; 1000 for a --program; "
     "60 for conic-noisy; 1000 + 500n for most other goals and models)",
     .sweep_order = 4},
    {"frames", "MODE", "Private frames: fresh each round (default), fixed or global",
     .sweep_order = 2},
    {"algorithm", "NAME", "What the robots run (default conic); `check --list` names them",
     .sweep_order = 1},
    {"goal", "GOAL",
     "What counts as success (default: the algorithm's); `check --list` names them"},
    {"always", "NAME,...", "What must hold in every round; `check --list` names the invariants",
     .list_marks = ", []"},
    {.name = NULL}};

static const KeyRow LAST_KEYS[] = {
    {"groups", NULL, "Names for sets of robots, as {west: [1, 6]}"},
    {"script", NULL, "A list of faults; `check --list` names them"},
    {"expect", NULL, "What makes the run pass as a test"},
    {"format", NULL, "The version of the scenario's format (default 1)"},
    {"columns", "X,Y[,CRASHED]", "By heading, or by number from 1", .group = KEYS_OF_TABLE},
    {"delimiter", "NAME", "comma, semicolon, tab, space or pipe", .group = KEYS_OF_TABLE},
    {"header", "yes|no", "Whether the first row names the columns", .group = KEYS_OF_TABLE},
    {"instant", "WHEN", "Of a log: first, last or a time; all takes every row as a robot",
     .group = KEYS_OF_TABLE},
    {"transposed", SWITCH_OR_VALUE, "Each column is a robot, as in a 2 by N array",
     .group = KEYS_OF_TABLE},
    {"decimal", "NAME", "point or comma", .group = KEYS_OF_TABLE},
    {"encoding", "NAME", "Of the scenario too, such as CP1251 or UTF-16LE", .group = KEYS_OF_TABLE},
    {.name = NULL}};

const KeyRow *key_named(const KeyRow *rows, const char *name) {
    for (; rows && rows->name; rows++) {
        if (key_equal(rows->name, name)) {
            return rows;
        }
    }
    return NULL;
}

typedef struct {
    KeyRow rows[MOST_KEYS + 1];
    size_t count;
} KeyTable;

static const KeyRow *all_rows;

static bool is_problems(const KeyRow *key) {
    return key->kind != KEY_OWN && key->group == KEYS_OF_SCENARIO;
}

static void add_rows(KeyTable *table, const KeyRow *rows) {
    for (; rows && rows->name; rows++) {
        assert(table->count < MOST_KEYS);
        if (!is_problems(rows) || !key_named(table->rows, rows->name)) {
            table->rows[table->count++] = *rows;
        }
    }
}

static void build_table(void) {
    static KeyTable table;
    add_rows(&table, FIRST_KEYS);
    for (size_t i = 0; GOALS[i]; i++) {
        add_rows(&table, GOALS[i]->keys);
    }
    for (size_t i = 0; INVARIANTS[i]; i++) {
        add_rows(&table, INVARIANTS[i]->keys);
    }
    add_rows(&table, MODEL_KEYS);
    add_rows(&table, LAST_KEYS);
    all_rows = table.rows;
}

const KeyRow *key_table(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, build_table);
    return all_rows;
}

const KeyRow *key_in_force(const Scenario *scenario, const KeyRow *key) {
    Problem problem = scenario_problem(scenario);
    return is_problems(key) ? problem_key(&problem, key->name) : key;
}

double key_number(const Scenario *scenario, const KeyRow *key) {
    const void *field = (const char *)&scenario->setup.model + key->offset;
    if (key->group != KEYS_OF_MODEL) {
        return settings_number(&scenario->settings, key);
    }
    if (key->kind == KEY_SWITCH) {
        return *(const bool *)field;
    }
    return key->kind == KEY_REAL ? *(const double *)field : (double)*(const size_t *)field;
}

void key_set_number(Scenario *scenario, const KeyRow *key, double number) {
    void *field = (char *)&scenario->setup.model + key->offset;
    Settings *settings = &scenario->settings;
    if (key->group != KEYS_OF_MODEL) {
        assert(settings->count < LENGTH_OF(settings->items));
        settings->items[settings->count].key = key;
        settings->items[settings->count++].number = number;
    } else if (key->kind == KEY_SWITCH) {
        *(bool *)field = number != 0;
    } else if (key->kind == KEY_REAL) {
        *(double *)field = number;
    } else {
        *(size_t *)field = (size_t)number;
    }
}

static void print_key(const KeyRow *key, double number, ModelStyle style, FILE *file) {
    fprintf(file, ", %s", key->caption);
    if (key->words) {
        fprintf(file, " %s", key->words[(size_t)number]);
    } else if (key->kind == KEY_REAL && style == MODEL_FOR_PICTURE) {
        fprintf(file, " %g", number);
    } else if (key->kind != KEY_SWITCH) {
        fprintf(file, " %s", real_text(number).text);
    }
}

void model_print(const Scenario *scenario, ModelStyle style, FILE *file) {
    const Model *model = &scenario->setup.model;
    bool search = style == MODEL_FOR_SEARCH;
    fprintf(file, "%s%s", model->schedule->name,
            model->turn_count && !search ? " with given turns" : "");
    const char *words[2];
    for (size_t i = 0, count = agreement_words(model->agree, words); i < count; i++) {
        fprintf(file, "%s %s", i ? " and" : ", common", words[i]);
    }
    const RobotList *liars = &scenario->setup.byzantine;
    if (liars->count > 0) {
        fprintf(file, ", Byzantine: %s", robot_names(liars->robots, liars->count).text);
    }
    for (const KeyRow *row = key_table(); row->name; row++) {
        const KeyRow *key = key_in_force(scenario, row);
        if (!key || !key->caption || key_number(scenario, key) == key->usual) {
            continue;
        }
        if (search && key_equal(key->name, "lights")) {
            fprintf(file, ", %zu colour%s, sees_lights %s", model->colours,
                    model->colours == 1 ? "" : "s", SEEN_LIGHTS_NAMES[model->sees_lights]);
        } else if (!search ||
                   !(key_equal(key->name, "delta") || key_equal(key->name, "sees_lights"))) {
            print_key(key, key_number(scenario, key), style, file);
        }
    }
}
