#include "scheduler/cli/catalogue.h"

#include "common/memory.h"
#include "scheduler/output/json_text.h"
#include "scheduler/report/console.h"
#include "scheduler/scenario/keys.h"
#include "scheduler/world/action/action.h"

#include <stdarg.h>

// Gives the new row's list of needs.
static json_t *add_row(json_t *rows, const char *name, const char *summary) {
    json_t *needs = json_array();
    json_array_append_new(rows, json_pack("{ss ss so}", "name", name, "summary",
                                          summary ? summary : "", "needs", needs));
    return needs;
}

PRINTF_LIKE(3) static void need_if(json_t *needs, bool needed, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (needed) {
        json_array_append_new(needs, json_vsprintf(format, arguments));
    }
    va_end(arguments);
}

static json_t *list_algorithms(void) {
    json_t *rows = json_array();
    for (size_t i = 0; ALGORITHMS[i]; i++) {
        const Algorithm *algorithm = ALGORITHMS[i];
        const Needs *own = &algorithm->needs;
        json_t *needs = add_row(rows, algorithm->name, algorithm->summary);
        need_if(needs, own->schedule, "%s", own->schedule ? own->schedule : "");
        need_if(needs, algorithm->most_faults, "f from 1 to %zu", algorithm->most_faults);
        need_if(needs, own->fewest_robots, "n >= %zu", own->fewest_robots);
        need_if(needs, own->spare_robots, "n >= f + %zu", own->spare_robots);
        need_if(needs, own->no_crashes, "no crashes");
        need_if(needs, own->connected_start, "a connected start");
        need_if(needs, own->no_even_split, "no start in two equal towers");
        need_if(needs, own->no_symmetry, "an asymmetric start");
        need_if(needs, own->dark_start, "a dark start");
        need_if(needs, own->rigid_moves, "rigid moves");
        need_if(needs, own->full_sight, "full sight");
        need_if(needs, own->exact_sight, "exact looks");
        need_if(needs, own->strong_multiplicity, "strong multiplicity");
        need_if(needs, algorithm->colours, "%zu lights", algorithm->colours);
        json_object_set_new(json_array_get(rows, i), "goal",
                            json_string(algorithm->goal ? algorithm->goal : GOALS[0]->name));
        if (algorithm->reaches) {
            json_object_set_new(json_array_get(rows, i), "reaches",
                                json_string(algorithm->reaches));
        }
        json_object_set_new(json_array_get(rows, i), "lights",
                            json_integer((json_int_t)algorithm->colours));
    }
    return rows;
}

static json_t *list_goals(void) {
    json_t *rows = json_array();
    for (size_t i = 0; GOALS[i]; i++) {
        json_t *needs = add_row(rows, GOALS[i]->name, GOALS[i]->summary);
        need_if(needs, GOALS[i]->most_faults, "f from 1 to %zu", GOALS[i]->most_faults);
        need_if(needs, GOALS[i]->starts_apart, "robots that start apart");
    }
    return rows;
}

static json_t *list_invariants(void) {
    json_t *rows = json_array();
    for (size_t i = 0; INVARIANTS[i]; i++) {
        add_row(rows, INVARIANTS[i]->name, INVARIANTS[i]->summary);
    }
    return rows;
}

static json_t *list_schedules(void) {
    static const char *const WHO[] = {"all robots step", "any robots step", "one robot steps"};
    json_t *rows = json_array();
    for (const Schedule *schedule = SCHEDULES; schedule->name; schedule++) {
        char text[96];
        int used = snprintf(text, sizeof text, "%s; a cycle is", WHO[schedule->wakes]);
        for (const uint8_t *phase = schedule->phases; *phase; phase++) {
            used += snprintf(text + used, sizeof text - (size_t)used, " %s%s%s%s%s",
                             *phase & DOES_LOOK ? "L" : "", *phase & DOES_COMPUTE ? "C" : "",
                             *phase & DOES_PART_OF_MOVE ? "part of M" : "",
                             *phase & DOES_MOVE ? "M" : "", phase[1] ? "," : "");
        }
        add_row(rows, schedule->name, text);
    }
    return rows;
}

static json_t *list_faults(void) {
    json_t *rows = json_array();
    for (size_t i = 0; ACTIONS[i]; i++) {
        const Action *action = ACTIONS[i];
        json_t *needs = add_row(rows, action->name, action->summary);
        need_if(needs, action->need == NEEDS_SOCKETS, "sockets");
        need_if(needs, action->need == NEEDS_PROCESSES, "robot processes");
        need_if(needs, action->model_need, "%s", action->model_need ? action->model_need : "");
    }
    return rows;
}

static void print_row(const json_t *row) {
    const json_t *needs = json_object_get(row, "needs");
    printf("  %-13s %s\n", json_member_text(row, "name"), json_member_text(row, "summary"));
    if (json_object_get(row, "goal")) {
        printf("%15s goal: %s\n", "", json_member_text(row, "goal"));
    }
    for (size_t i = 0; i < json_array_size(needs); i++) {
        printf("%*s %s%s", i ? 0 : 22,
               i ? "" : "needs:", json_string_value(json_array_get(needs, i)),
               i + 1 < json_array_size(needs) ? "," : "\n");
    }
}

json_t *catalogue_json(void) {
    return json_pack("{so so so so so}", "algorithms", list_algorithms(), "goals", list_goals(),
                     "invariants", list_invariants(), "schedules", list_schedules(), "faults",
                     list_faults());
}

void catalogue_print(bool as_json) {
    json_t *all = catalogue_json();
    if (as_json) {
        json_print_line(all);
        return;
    }
    for (void *at = json_object_iter(all); at; at = json_object_iter_next(all, at)) {
        printf("%s:\n", json_object_iter_key(at));
        for (size_t i = 0; i < json_array_size(json_object_iter_value(at)); i++) {
            print_row(json_array_get(json_object_iter_value(at), i));
        }
    }
    json_decref(all);
}

void catalogue_print_keys(void) {
    static const char *const TITLES[KEY_GROUPS] = {
        [KEYS_OF_SCENARIO] = "The scenario",
        [KEYS_OF_MODEL] = "The [model](models.md)",
        [KEYS_OF_TABLE] = "A [file of positions](positions.md) that could be read in two ways"};
    puts("# Keys of a scenario\n\n`scheduler check --keys` writes this page.");
    for (KeyGroup group = 0; group < KEY_GROUPS; group++) {
        printf("\n## %s\n\n", TITLES[group]);
        for (const KeyRow *key = key_table(); key->name; key++) {
            if (key->group == group) {
                printf("- `%s%s%s`: %s.\n", key->name, key->value ? " " : "",
                       key->value ? key->value : "", key->help);
            }
        }
    }
}
