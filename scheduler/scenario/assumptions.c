#include "scheduler/scenario/assumptions.h"

#include "common/memory.h"

#include <string.h>

static bool copes_with(const char *needed, const Schedule *schedule) {
    const Schedule *row = SCHEDULES;
    while (needed && row->name && strcmp(row->name, needed) != 0) {
        row++;
    }
    return !needed || (row->name && schedule_covers(row, schedule));
}

static void list_unmet_needs(const Algorithm *algorithm, const Setup *setup, Notes *notes) {
    const Needs *needs = &algorithm->needs;
    const Model *model = &setup->model;
    if (!copes_with(needs->schedule, model->schedule)) {
        notes_add(notes, "%s is made for %s, and the schedule is %s", algorithm->name,
                  needs->schedule, model->schedule->name);
    }
    if (setup->count < needs->fewest_robots) {
        notes_add(notes, "%s needs %zu robots or more", algorithm->name, needs->fewest_robots);
    }
    const struct {
        bool unmet;
        const char *text;
    } checks[] = {
        {needs->rigid_moves && model->delta > 0, "rigid moves, and delta is given"},
        {needs->full_sight && model->visibility > 0, "to see every robot, and visibility is given"},
        {needs->full_sight && model->opaque, "to see every robot, and robots are opaque"},
        {needs->strong_multiplicity && model->multiplicity != MULTIPLICITY_STRONG,
         "strong multiplicity"},
        {needs->no_crashes && setup->crashed.count > 0,
         "every robot to be live, and some have crashed; give --faults 0"}};
    for (size_t i = 0; i < LENGTH_OF(checks); i++) {
        if (checks[i].unmet) {
            notes_add(notes, "%s needs %s", algorithm->name, checks[i].text);
        }
    }
}

void assumptions_broken(const Scenario *scenario, bool all, Notes *notes) {
    list_unmet_needs(scenario->algorithm, &scenario->setup, notes);
    if (scenario->goal->list_broken) {
        scenario->goal->list_broken(&scenario->setup, all, notes);
    }
}
