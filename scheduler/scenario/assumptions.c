#include "scheduler/scenario/assumptions.h"

#include "common/memory.h"
#include "scheduler/scenario/draw.h"
#include "scheduler/world/connected.h"

#include <string.h>

static bool copes_with(const char *needed, const Schedule *given) {
    const Schedule *row = SCHEDULES;
    while (needed && row->name && strcmp(row->name, needed) != 0) {
        row++;
    }
    return !needed || (row->name && schedule_covers(row, given));
}

static bool starts_lit(const Setup *setup) {
    bool lit = false;
    for (size_t i = 0; setup->lights && i < setup->count; i++) {
        lit |= setup->lights[i] != 0;
    }
    return lit;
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
        {needs->exact_sight && model->error > 0, "exact looks, and error is given"},
        {algorithm->decide && model->has_byzantine, "robots to follow it, and some are Byzantine"},
        {needs->strong_multiplicity && model->multiplicity != MULTIPLICITY_STRONG,
         "strong multiplicity"},
        {needs->dark_start && model->sees_lights != SEES_ALL, "to see every light"},
        {needs->dark_start && starts_lit(setup), "every light to start at colour 0"},
        {needs->no_crashes && setup->crashed.count > 0,
         "every robot to be live, and some have crashed; give --faults 0"}};
    for (size_t i = 0; i < LENGTH_OF(checks); i++) {
        if (checks[i].unmet) {
            notes_add(notes, "%s needs %s", algorithm->name, checks[i].text);
        }
    }
}

bool start_is_unsolvable(const Scenario *scenario, Notes *notes) {
    const Setup *setup = &scenario->setup;
    World *world = world_new(setup);
    Evidence evidence = {scenario_problem(scenario), world, scratch_new(2 * setup->count)};
    char text[512];
    bool is = scenario->goal->is_impossible &&
              scenario->goal->is_impossible(&evidence, text, sizeof text);
    if (is) {
        notes_add(notes, "%s", text);
    }
    free(evidence.scratch.next);
    world_destroy(&world);
    return is;
}

// For an algorithm that has its own terms for crashes, in place of the paper's.
static void list_unmet_by_crashes(const Scenario *scenario, bool all, Notes *notes) {
    const Setup *setup = &scenario->setup;
    const char *name = scenario->algorithm->name;
    size_t spare = scenario->algorithm->needs.spare_robots;
    if (setup->count < setup->faults + spare) {
        notes_add(notes, "%s needs f + %zu = %zu robots or more, and there are %zu", name, spare,
                  setup->faults + spare, setup->count);
    }
    if (setup->crashed.count > setup->faults) {
        notes_add(notes, "%zu robots have crashed, more than f = %zu", setup->crashed.count,
                  setup->faults);
    }
    if (!all) {
        return;
    }
    if (setup->step_count > 0 && !scenario->algorithm->needs.bears_late_crashes) {
        notes_add(notes, "%s needs every fault to be there at the start, and there is a script",
                  name);
    }
    start_is_unsolvable(scenario, notes);
}

static bool is_even_split(const Setup *setup) {
    const Point *points = setup->positions;
    const Point *other = NULL;
    size_t with_first = 0;
    for (size_t i = 0; i < setup->count; i++) {
        if (point_equal(points[i], points[0])) {
            with_first++;
        } else if (other && !point_equal(points[i], *other)) {
            return false;
        } else {
            other = &points[i];
        }
    }
    return 2 * with_first == setup->count;
}

static bool is_symmetric(const Setup *setup) {
    Scratch scratch = scratch_new(2 * setup->count);
    Symmetry symmetry = setup_symmetry(setup, scratch);
    free(scratch.next);
    return symmetry_size(&symmetry) > 1;
}

bool start_may_be_unfit(const Scenario *scenario) {
    const Needs *needs = &scenario->algorithm->needs;
    const Layout *layout = scenario->layout;
    return (needs->connected_start && scenario->setup.model.visibility > 0) ||
           (needs->no_even_split &&
            (!layout || layout->has_towers || scenario->setup.count == 2)) ||
           (needs->no_symmetry && layout != LAYOUTS);
}

bool start_is_unfit(const Scenario *scenario, Notes *notes) {
    const Needs *needs = &scenario->algorithm->needs;
    const char *name = scenario->algorithm->name;
    const Setup *setup = &scenario->setup;
    double visibility = setup->model.visibility;
    size_t apart = needs->connected_start && visibility > 0
                       ? first_unconnected(setup->positions, setup->count, visibility)
                       : 0;
    if (apart) {
        notes_add(notes,
                  "%s needs a start that is connected by sight, and nothing links robots 0 and %zu",
                  name, apart);
    } else if (needs->no_even_split && is_even_split(setup)) {
        notes_add(notes, "%s needs a start that is not two equal towers", name);
    } else if (needs->no_symmetry && is_symmetric(setup)) {
        notes_add(notes, "%s needs a start in general position, and this one is symmetric", name);
    } else {
        return false;
    }
    return true;
}

void assumptions_broken(const Scenario *scenario, bool all, Notes *notes) {
    const Setup *setup = &scenario->setup;
    size_t faulty = setup->byzantine.count + setup->crashed.count;
    if (setup->byzantine.count > 0 && faulty > setup->faults) {
        notes_add(notes, "Byzantine and crashed robots number %zu, more than f = %zu", faulty,
                  setup->faults);
    }
    list_unmet_needs(scenario->algorithm, &scenario->setup, notes);
    if (setup->model.error > 0 && scenario->goal->loosely) {
        notes_add(notes, "the goal %s is exact, and robots see with an error; give epsilon",
                  scenario->goal->name);
    }
    if (all) {
        start_is_unfit(scenario, notes);
    }
    if (scenario->algorithm->needs.spare_robots) {
        list_unmet_by_crashes(scenario, all, notes);
    } else if (scenario->goal->list_broken) {
        scenario->goal->list_broken(&scenario->setup, all, notes);
    }
}
