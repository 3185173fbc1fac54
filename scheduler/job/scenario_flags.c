#include "scheduler/job/scenario_flags.h"

#include "scheduler/job/decider_flags.h"
#include "scheduler/job/judge_flags.h"
#include "scheduler/output/output.h"
#include "scheduler/scenario/assumptions.h"

#include <string.h>

Flag KEY_FLAGS[KEY_GROUPS + 1][MOST_KEYS];

// No keys, so that a file can never start a command.
static const Flag CODE_FLAGS[] = {
    {"--program", "COMMAND",
     "In place of an algorithm: it reads a look a line, and prints a destination"},
    FLAG_PLUGIN,
    FLAG_JUDGE};

__attribute__((constructor)) static void fill_key_flags(void) {
    static char names[MOST_KEYS][40];
    size_t counts[KEY_GROUPS + 1] = {0};
    const KeyRow *keys = key_table();
    for (size_t i = 0; keys[i].name; i++) {
        const KeyRow *key = &keys[i];
        snprintf(names[i], sizeof names[i], "--%s", key->name);
        for (char *at = names[i]; (at = strchr(at, '_'));) {
            *at = '-';
        }
        size_t group = key->value ? key->group : KEY_GROUPS;
        KEY_FLAGS[group][counts[group]++] = (Flag){names[i], key->value, key->help};
    }
    memcpy(&KEY_FLAGS[KEYS_OF_SCENARIO][counts[KEYS_OF_SCENARIO]], CODE_FLAGS, sizeof CODE_FLAGS);
}

static size_t overrides_from(const Arguments *arguments, Override overrides[MOST_KEYS]) {
    size_t count = 0;
    for (size_t group = 0; group <= KEY_GROUPS; group++) {
        for (const Flag *flag = KEY_FLAGS[group]; flag->name; flag++) {
            Node *node = flag_node(arguments, flag->name);
            if (node && key_named(key_table(), flag->name + 2)) {
                overrides[count++] = (Override){.key = flag->name + 2,
                                                .value = node->text,
                                                .tree = node->text ? NULL : node,
                                                .origin = node->source};
            }
        }
    }
    return count;
}

const char *first_scenario_flag(const Arguments *arguments) {
    Override overrides[MOST_KEYS];
    return overrides_from(arguments, overrides) ? overrides->origin : NULL;
}

bool source_from(const char *path, const Arguments *arguments, Override overrides[MOST_KEYS],
                 ScenarioSource *source, Error *error) {
    *source = (ScenarioSource){
        .path = path,
        .overrides = overrides,
        .override_count = overrides_from(arguments, overrides),
        .options = {.reads_files = true,
                    .judge = arguments->judge,
                    .has_program = own_algorithm(arguments) != NULL,
                    .has_outside_robots = flag_given(arguments, "--no-spawn") ||
                                          flag_given(arguments, "--robot-command")}};
    return !source->options.has_program || !flag_given(arguments, "--algorithm") ||
           bad_input(error, "give %s or --algorithm, not both", own_algorithm(arguments));
}

bool scenario_load(const char *path, const Arguments *arguments, Scenario *scenario, Error *error) {
    *scenario = (Scenario){0};
    Override overrides[MOST_KEYS];
    ScenarioSource source;
    Notes notes = {0};
    bool ok = source_from(path, arguments, overrides, &source, error) &&
              source_load(&source, scenario, &notes, error);
    if (ok) {
        arguments_warn(arguments, &notes);
    }
    notes_free(&notes);
    return ok;
}

void warn_of_broken_assumptions(const Arguments *arguments, const Scenario *scenario) {
    Notes notes = {0};
    assumptions_broken(scenario, false, &notes);
    arguments_warn(arguments, &notes);
    notes_free(&notes);
}

bool check_output(const char *path, const Arguments *arguments, const Scenario *scenario,
                  Error *error) {
    return output_check(path, error) &&
           output_check_distinct(path, arguments_file(arguments), error) &&
           scenario_check_output(scenario, path, error);
}
