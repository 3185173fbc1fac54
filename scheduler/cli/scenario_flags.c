#include "scheduler/cli/scenario_flags.h"

#include "scheduler/cli/judge_flags.h"
#include "scheduler/scenario/assumptions.h"

#include <string.h>

Flag KEY_FLAGS[KEY_GROUPS][MOST_KEYS];

// No key, so that a file can never start a command.
static const Flag PROGRAM_FLAG = {
    "--program", "COMMAND",
    "In place of an algorithm: it reads a look a line, and prints a destination"};
static const Flag JUDGE_FLAG = FLAG_JUDGE;

__attribute__((constructor)) static void fill_key_flags(void) {
    static char names[MOST_KEYS][40];
    size_t counts[KEY_GROUPS] = {0};
    const KeyRow *keys = key_table();
    for (size_t i = 0; keys[i].name; i++) {
        const KeyRow *key = &keys[i];
        snprintf(names[i], sizeof names[i], "--%s", key->name);
        for (char *at = names[i]; (at = strchr(at, '_'));) {
            *at = '-';
        }
        if (key->help) {
            KEY_FLAGS[key->group][counts[key->group]++] = (Flag){names[i], key->value, key->help};
        }
    }
    KEY_FLAGS[KEYS_OF_SCENARIO][counts[KEYS_OF_SCENARIO]++] = PROGRAM_FLAG;
    KEY_FLAGS[KEYS_OF_SCENARIO][counts[KEYS_OF_SCENARIO]] = JUDGE_FLAG;
}

static size_t overrides_from(const Arguments *arguments, Override overrides[MOST_KEYS]) {
    size_t count = 0;
    for (size_t group = 0; group < KEY_GROUPS; group++) {
        for (const Flag *flag = KEY_FLAGS[group]; flag->name; flag++) {
            const Node *node = flag_node(arguments, flag->name);
            if (node && flag->name != PROGRAM_FLAG.name && flag->name != JUDGE_FLAG.name) {
                overrides[count++] =
                    (Override){.key = flag->name + 2, .value = node->text, .origin = node->source};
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
                    .has_program = flag_given(arguments, "--program"),
                    .has_outside_robots = flag_given(arguments, "--no-spawn") ||
                                          flag_given(arguments, "--robot-command")}};
    if (!judge_from(arguments, &source->options.judge, error)) {
        return false;
    }
    return !source->options.has_program || !flag_given(arguments, "--algorithm") ||
           bad_input(error, "give --program or --algorithm, not both");
}

bool scenario_load(const char *path, const Arguments *arguments, Scenario *scenario, Error *error) {
    *scenario = (Scenario){0};
    Override overrides[MOST_KEYS];
    ScenarioSource source;
    Notes notes = {0};
    bool ok = source_from(path, arguments, overrides, &source, error) &&
              source_load(&source, scenario, &notes, error);
    if (ok) {
        notes_log(&notes);
    }
    notes_free(&notes);
    return ok;
}

void warn_of_broken_assumptions(const Scenario *scenario) {
    Notes notes = {0};
    assumptions_broken(scenario, false, &notes);
    notes_log(&notes);
    notes_free(&notes);
}
