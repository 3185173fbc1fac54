// scheduler check
#include "common/memory.h"
#include "scheduler/cli/catalogue.h"
#include "scheduler/cli/command.h"
#include "scheduler/job/scenario_flags.h"
#include "scheduler/report/console.h"
#include "scheduler/scenario/assumptions.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/world/action/action.h"

#include <stdlib.h>

static const Flag FLAGS[] = {
    {"--list", NULL, "List the algorithms, goals, schedules and faults, with what each needs"},
    {"--keys", NULL, "Print the reference of a scenario's keys, in Markdown"},
    FLAG_JSON,
    {NULL, NULL, NULL}};

static ActionNeed need_of(const Scenario *scenario) {
    ActionNeed need = NEEDS_NOTHING;
    for (size_t i = 0; i < scenario->setup.step_count; i++) {
        need = scenario->setup.script[i].action->need > need
                   ? scenario->setup.script[i].action->need
                   : need;
    }
    return need;
}

static void print_json(const Scenario *scenario, const char *type, const Symmetry *symmetry,
                       const Notes *broken) {
    static const char *const NEEDS[] = {"nothing", "sockets", "own_processes"};
    json_t *list = json_array();
    for (size_t i = 0; i < broken->count; i++) {
        json_array_append_new(list, json_string(broken->lines[i]));
    }
    json_t *json = json_pack("{so ss? so ss so}", "robots", size_to_json(scenario->setup.count),
                             "start_type", type, "symmetry", symmetry_to_json(symmetry), "needs",
                             NEEDS[need_of(scenario)], "broken_assumptions", list);
    scenario_to_json(scenario, "positions", json);
    json_print_line(json);
}

static void print_text(const Scenario *scenario, const char *type, const Symmetry *symmetry,
                       const Notes *broken) {
    static const char *const NEEDS[] = {"", ", and needs sockets",
                                        ", and needs the scheduler to start the robots"};
    console_scenario(scenario);
    printf("start: %s%s%s\n", type && scenario->goal == GOALS[0] ? type : "",
           type && scenario->goal == GOALS[0] ? ", " : "", symmetry_text(symmetry).text);
    printf("runs %s with %s frames for at most %zu rounds; the script has %zu step%s%s\n",
           scenario->algorithm->name, FRAME_NAMES[scenario->setup.frames], scenario->max_rounds,
           scenario->setup.step_count, scenario->setup.step_count == 1 ? "" : "s",
           NEEDS[need_of(scenario)]);
    printf("schedule %s, goal %s\n", scenario->setup.model.schedule->name, scenario->goal->name);
    const char *whose = scenario->algorithm == ALGORITHMS[0] ? "the paper's" : "the known";
    printf(broken->count ? "departs from %s assumptions:\n" : "keeps all %s assumptions\n", whose);
    for (size_t i = 0; i < broken->count; i++) {
        printf("  - %s\n", broken->lines[i]);
    }
}

static void describe(const Scenario *scenario, bool as_json) {
    World *world = world_new(&scenario->setup);
    Scratch scratch = scratch_new(2 * scenario->setup.count);
    Reasoning reasoning = reasoning_of_world(world, scratch);
    bool is_papers =
        scenario->setup.faults >= 1 && scenario->setup.faults <= CONIC_ALGORITHM.most_faults;
    const char *type = is_papers ? reasoning_type_name(&reasoning) : NULL;
    Symmetry symmetry = setup_symmetry(&scenario->setup, scratch);
    Notes broken = {0};
    assumptions_broken(scenario, true, &broken);
    (as_json ? print_json : print_text)(scenario, type, &symmetry, &broken);
    notes_free(&broken);
    free(scratch.next);
    world_destroy(&world);
}

static int check_command(Arguments *arguments) {
    if (flag_given(arguments, "--list")) {
        catalogue_print(flag_given(arguments, "--json"));
        return STATUS_OK;
    }
    if (flag_given(arguments, "--keys")) {
        catalogue_print_keys();
        return STATUS_OK;
    }
    Scenario scenario;
    Error error;
    bool ok = scenario_load(arguments->word_count ? arguments->words[0] : NULL, arguments,
                            &scenario, &error);
    if (ok) {
        describe(&scenario, flag_given(arguments, "--json"));
    }
    scenario_free(&scenario);
    return ok ? STATUS_OK : error_report(&error);
}

const Command CHECK_COMMAND = {
    "check",
    "[SCENARIO.yaml]",
    0,
    1,
    "Validate a scenario, and say what it would run",
    "Exit status: 0 it is valid, whichever assumptions it breaks; 2 it is not.",
    {SCENARIO_GROUP, MODEL_GROUP, {"Output:", FLAGS}, TABLE_GROUP},
    check_command};
