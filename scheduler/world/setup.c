#include "scheduler/world/setup.h"

#include "common/memory.h"

const char *const MESSAGE_NAMES[] = {"look", "move", NULL};
const char *const SYMMETRY_NAMES[] = {"translation", "rotation", "reflection",
                                      "scale",       "renaming", NULL};
const char *const FRAME_NAMES[] = {"fresh", "fixed", "global", NULL};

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

Setup setup_copy(const Setup *setup) {
    Setup copy = *setup;
    copy.positions = copy_items(setup->positions, setup->count, sizeof(Point));
    copy.lights = copy_items(setup->lights, setup->count, sizeof(int32_t));
    copy.crashed = robot_list_copy(&setup->crashed);
    copy.groups = copy_items(setup->groups, setup->group_count, sizeof(Group));
    for (size_t i = 0; i < setup->group_count; i++) {
        copy.groups[i].robots = robot_list_copy(&setup->groups[i].robots);
    }
    copy.byzantine = robot_list_copy(&setup->byzantine);
    copy.model.turns = allocate(setup->model.turn_count, sizeof(RobotList));
    for (size_t i = 0; i < setup->model.turn_count; i++) {
        copy.model.turns[i] = robot_list_copy(&setup->model.turns[i]);
    }
    copy.script = allocate(setup->step_count, sizeof(Step));
    for (size_t i = 0; i < setup->step_count; i++) {
        copy.script[i] = step_copy(&setup->script[i]);
    }
    return copy;
}

void setup_free(Setup *setup) {
    for (size_t i = 0; i < setup->step_count; i++) {
        step_free(&setup->script[i]);
    }
    for (size_t i = 0; i < setup->model.turn_count; i++) {
        free(setup->model.turns[i].robots);
    }
    for (size_t i = 0; i < setup->group_count; i++) {
        free(setup->groups[i].robots.robots);
    }
    free(setup->groups);
    free(setup->model.turns);
    free(setup->script);
    free(setup->positions);
    free(setup->lights);
    free(setup->crashed.robots);
    free(setup->byzantine.robots);
    *setup = (Setup){0};
}

Symmetry setup_symmetry(const Setup *setup, Scratch scratch) {
    if (points_extent(setup->positions, setup->count) == 0) {
        return (Symmetry){.order = 1};
    }
    // Relative to a robot, since far coordinates would drown the symmetry in rounding.
    Frame frame = frame_make(setup->positions[0], (Point){1, 0}, 1);
    Point *points = scratch_take(&scratch, setup->count, sizeof *points);
    for (size_t i = 0; i < setup->count; i++) {
        points[i] = frame_in(&frame, setup->positions[i]);
    }
    Symmetry symmetry = symmetry_of(points, setup->count, points[0], scratch);
    symmetry.frame = frame_compose(&frame, &symmetry.frame);
    return symmetry;
}
