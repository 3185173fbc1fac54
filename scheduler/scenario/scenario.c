#include "scheduler/scenario/scenario.h"

#include "common/memory.h"

const char *const OUTCOME_NAMES[] = {"formed", "not_formed", "unsolvable", "interrupted", NULL};

Scenario scenario_copy(const Scenario *scenario) {
    Scenario copy = *scenario;
    copy.name = copy_text(scenario->name);
    copy.positions_file = copy_text(scenario->positions_file);
    copy.setup = setup_copy(&scenario->setup);
    return copy;
}

void scenario_free(Scenario *scenario) {
    setup_free(&scenario->setup);
    free(scenario->name);
    free(scenario->positions_file);
    *scenario = (Scenario){0};
}
