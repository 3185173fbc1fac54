#include "scheduler/scenario/scenario.h"

#include "common/memory.h"

#include <string.h>

const char *const MESSAGE_NAMES[] = {"look", "move", NULL};
const char *const FRAME_NAMES[] = {"fresh", "fixed", "global", NULL};
const char *const GOAL_NAMES[] = {"conic", "none", NULL};
const char *const OUTCOME_NAMES[] = {"formed", "not_formed", "unsolvable", "interrupted", NULL};

static void *copy_items(const void *items, size_t count, size_t size) {
    return count ? memcpy(allocate(count, size), items, count * size) : NULL;
}

static int compare_robots(const void *a, const void *b) {
    size_t left = *(const size_t *)a;
    size_t right = *(const size_t *)b;
    return (left > right) - (left < right);
}

bool robot_list_has(const RobotList *list, size_t robot) {
    return list->count && bsearch(&robot, list->robots, list->count, sizeof robot, compare_robots);
}

void robot_list_sort(RobotList *list) {
    if (list->count > 1) {
        qsort(list->robots, list->count, sizeof(size_t), compare_robots);
    }
}

RobotList robot_list_copy(const RobotList *list) {
    return (RobotList){copy_items(list->robots, list->count, sizeof(size_t)), list->count};
}

Step step_copy(const Step *step) {
    Step copy = *step;
    copy.robots = robot_list_copy(&step->robots);
    copy.points = copy_items(step->points, step->point_count, sizeof(Point));
    copy.place = copy_text(step->place);
    return copy;
}

void step_free(Step *step) {
    free(step->robots.robots);
    free(step->points);
    free(step->place);
    *step = (Step){0};
}

Symmetry scenario_symmetry(const Scenario *scenario, Scratch scratch) {
    if (scenario->count == 1) {
        return (Symmetry){.order = 1};
    }
    // Relative to a robot, since far coordinates would drown the symmetry in rounding.
    Frame frame = frame_make(scenario->positions[0], (Point){1, 0}, 1);
    Point *points = scratch_take(&scratch, scenario->count, sizeof *points);
    for (size_t i = 0; i < scenario->count; i++) {
        points[i] = frame_in(&frame, scenario->positions[i]);
    }
    Symmetry symmetry = symmetry_of(points, scenario->count, points[0], scratch);
    symmetry.frame = frame_compose(&frame, &symmetry.frame);
    return symmetry;
}

Scenario scenario_copy(const Scenario *scenario) {
    Scenario copy = *scenario;
    copy.name = copy_text(scenario->name);
    copy.positions_file = copy_text(scenario->positions_file);
    copy.positions = copy_items(scenario->positions, scenario->count, sizeof(Point));
    copy.crashed = robot_list_copy(&scenario->crashed);
    copy.script = allocate(scenario->step_count, sizeof(Step));
    for (size_t i = 0; i < scenario->step_count; i++) {
        copy.script[i] = step_copy(&scenario->script[i]);
    }
    return copy;
}

void scenario_free(Scenario *scenario) {
    for (size_t i = 0; i < scenario->step_count; i++) {
        step_free(&scenario->script[i]);
    }
    free(scenario->script);
    free(scenario->name);
    free(scenario->positions_file);
    free(scenario->positions);
    free(scenario->crashed.robots);
    *scenario = (Scenario){0};
}
