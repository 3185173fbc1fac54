#include "scheduler/scenario/assumptions.h"

#include "common/geometry/pattern.h"
#include "common/geometry/tolerance.h"
#include "common/memory.h"
#include "scheduler/world/obstacle.h"

void assumptions_warn(const Scenario *scenario, Notes *notes) {
    size_t faults = scenario->faults;
    if (scenario->goal == GOAL_NONE) {
        return;
    }
    if (scenario->count > faults && scenario->count <= 2 * faults) {
        notes_add(notes,
                  "%zu robots are fewer than 2f + 1 = %zu, so the pattern may not form (Theorem 2)",
                  scenario->count, 2 * faults + 1);
    }
    if (scenario->crashed.count > faults) {
        notes_add(notes, "%zu robots have crashed, more than f = %zu", scenario->crashed.count,
                  faults);
    }
}

static void check_crashed(const Scenario *scenario, const Symmetry *symmetry, Notes *notes,
                          Scratch scratch) {
    const RobotList *crashed = &scenario->crashed;
    Point *corners = scratch_take(&scratch, crashed->count, sizeof *corners);
    for (size_t i = 0; i < crashed->count; i++) {
        corners[i] = scenario->positions[crashed->robots[i]];
    }
    size_t found[3];
    if (crashed->count <= scenario->faults &&
        (point_inside_others(corners, crashed->count, found) ||
         three_in_a_row(corners, crashed->count, ON_PATTERN, found))) {
        notes_add(notes, "the crashed robots are not the corners of a convex polygon");
    }
    Obstacle obstacle = obstacle_among(corners, crashed->count, scenario->faults, scratch);
    if (obstacle.kind != OBSTACLE_NONE) {
        char text[512];
        obstacle_describe(&obstacle, crashed->robots, crashed->count, scenario->faults, text,
                          sizeof text);
        notes_add(notes, "%s", text);
    } else if (mirror_blocks(symmetry, corners, crashed->count, scenario->faults, scratch)) {
        notes_add(notes,
                  "a mirror of the start runs through crashed robots, so the pattern may not form");
    }
}

void assumptions_broken(const Scenario *scenario, Notes *notes) {
    Scratch scratch = scratch_new(2 * scenario->count);
    Symmetry symmetry = scenario_symmetry(scenario, scratch);
    assumptions_warn(scenario, notes);
    if (scenario->crashed.count < scenario->faults) {
        notes_add(notes, "fewer than f robots have crashed at the start");
    }
    if (symmetry_size(&symmetry) > 1) {
        notes_add(notes, "the start is symmetric");
    }
    check_crashed(scenario, &symmetry, notes, scratch);
    if (scenario->step_count > 0) {
        notes_add(notes, "a script adds faults after the start");
    }
    free(scratch.next);
}
