// scheduler check
#include "scheduler/cli/scenario_flags.h"
#include "scheduler/report/console.h"
#include "scheduler/report/json_text.h"
#include "scheduler/scenario/assumptions.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/world/action.h"

#include <stdlib.h>

static const Flag FLAGS[] = {FLAG_JSON, {NULL, NULL, NULL}};

static ActionNeed need_of(const Scenario *scenario) {
    ActionNeed need = NEEDS_NOTHING;
    for (size_t i = 0; i < scenario->step_count; i++) {
        need = scenario->script[i].action->need > need ? scenario->script[i].action->need : need;
    }
    return need;
}

static void print_json(const Scenario *scenario, const Insight *insight, const Symmetry *symmetry,
                       const Notes *broken) {
    static const char *const NEEDS[] = {"nothing", "sockets", "own_processes"};
    json_t *list = json_array();
    for (size_t i = 0; i < broken->count; i++) {
        json_array_append_new(list, json_string(broken->lines[i]));
    }
    json_t *json =
        json_pack("{so ss so ss so}", "robots", size_to_json(scenario->count), "start_type",
                  insight_type_name(insight), "symmetry", symmetry_to_json(symmetry), "needs",
                  NEEDS[need_of(scenario)], "broken_assumptions", list);
    scenario_to_json(scenario, "positions", json);
    json_print_line(json);
}

static void print_text(const Scenario *scenario, const Insight *insight, const Symmetry *symmetry,
                       const Notes *broken) {
    static const char *const NEEDS[] = {"", ", and needs sockets",
                                        ", and needs the scheduler to start the robots"};
    console_scenario(scenario);
    printf("start: %s, %s\n", insight_type_name(insight), symmetry_text(symmetry).text);
    printf("runs %s with %s frames for at most %zu rounds; the script has %zu step%s%s\n",
           scenario->algorithm->name, FRAME_NAMES[scenario->frames], scenario->max_rounds,
           scenario->step_count, scenario->step_count == 1 ? "" : "s", NEEDS[need_of(scenario)]);
    puts(broken->count ? "departs from the paper's assumptions:"
                       : "keeps all the paper's assumptions");
    for (size_t i = 0; i < broken->count; i++) {
        printf("  - %s\n", broken->lines[i]);
    }
}

static void describe(const Scenario *scenario, bool as_json) {
    World *world = world_new(scenario);
    Scratch scratch = insight_scratch_new(scenario->count);
    Insight insight = insight_of_world(world, scratch);
    Symmetry symmetry = scenario_symmetry(scenario, scratch);
    Notes broken = {0};
    assumptions_broken(scenario, &broken);
    (as_json ? print_json : print_text)(scenario, &insight, &symmetry, &broken);
    notes_free(&broken);
    free(scratch.next);
    world_destroy(&world);
}

static int check_command(Arguments *arguments) {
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
    {SCENARIO_GROUP, {"Output:", FLAGS}, TABLE_GROUP},
    check_command};
