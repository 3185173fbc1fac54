#include "scheduler/scenario/scenario.h"

#include "common/memory.h"
#include "scheduler/output/output.h"

const char *const OUTCOME_NAMES[] = {"formed", "not_formed", "unsolvable", "interrupted", NULL};

Scenario scenario_copy(const Scenario *scenario) {
    Scenario copy = *scenario;
    copy.name = copy_text(scenario->name);
    copy.positions_file = copy_text(scenario->positions_file);
    copy.points_file = copy_text(scenario->points_file);
    copy.settings.points =
        copy_items(copy.settings.points, copy.settings.point_count, sizeof(Point));
    copy.setup = setup_copy(&scenario->setup);
    copy.borrows_turns = copy.borrows_script = false;
    return copy;
}

Scenario scenario_share(const Scenario *scenario) {
    Scenario bare = *scenario;
    bare.setup.model.turn_count = bare.setup.step_count = 0;
    Scenario copy = scenario_copy(&bare);
    free(copy.setup.model.turns);
    copy.setup.model = scenario->setup.model;
    copy.borrows_turns = true;
    scenario_borrow_script(&copy, scenario);
    return copy;
}

void scenario_borrow_script(Scenario *scenario, const Scenario *from) {
    setup_free(
        &(Setup){.script = scenario->setup.script, .step_count = scenario->setup.step_count});
    scenario->setup.script = from->setup.script;
    scenario->setup.step_count = from->setup.step_count;
    scenario->borrows_script = true;
}

bool scenario_check_output(const Scenario *scenario, const char *path, Error *error) {
    return output_check_distinct(path, scenario->positions_file, error) &&
           output_check_distinct(path, scenario->points_file, error);
}

void scenario_free(Scenario *scenario) {
    if (scenario->borrows_turns) {
        scenario->setup.model = (Model){0};
    }
    if (scenario->borrows_script) {
        scenario->setup.script = NULL;
        scenario->setup.step_count = 0;
    }
    setup_free(&scenario->setup);
    free(scenario->name);
    free(scenario->positions_file);
    free(scenario->points_file);
    free(scenario->settings.points);
    *scenario = (Scenario){0};
}
