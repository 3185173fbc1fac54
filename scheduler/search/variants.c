#include "scheduler/search/variants.h"

#include "scheduler/world/byzantine.h"
#include "scheduler/world/frames.h"

#include <stdlib.h>

enum { MOST_CORNERS = 7 };

static size_t compasses_a_look(const SearchSpace *space) {
    const Setup *setup = &space->search->scenario->setup;
    return setup->model.compass > 0 && setup->frames != FRAMES_FIXED ? COMPASS_VARIANTS : 1;
}

size_t variant_count(const SearchSpace *space) {
    bool errs = space->search->scenario->setup.model.error > 0;
    return compasses_a_look(space) * (errs ? ERROR_VARIANTS : 1);
}

Variant variant_of(const SearchSpace *space, size_t robot, size_t index) {
    static const double TURNS[COMPASS_VARIANTS] = {0, -1, 1};
    static const Point ERRORS[ERROR_VARIANTS] = {{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    const Setup *setup = &space->search->scenario->setup;
    size_t turn = index % compasses_a_look(space);
    if (space->premises.compasses) {
        turn = space->premises.compasses - 1;
        for (size_t i = 0; i < robot; i++) {
            turn /= robot_list_has(&setup->crashed, i) ? 1 : COMPASS_VARIANTS;
        }
    }
    return (Variant){.degrees = TURNS[turn % COMPASS_VARIANTS] * setup->model.compass,
                     .error =
                         point_scale(ERRORS[index / compasses_a_look(space)], setup->model.error)};
}

Frame variant_frame(const SearchSpace *space, size_t robot, size_t index, Frame plain) {
    return chooses_compasses(space) ? frame_turned(plain, variant_of(space, robot, index).degrees)
                                    : plain;
}

View variant_look(const SearchSpace *space, World *world, size_t robot, size_t index,
                  const LookSpace *look_space) {
    double error = space->search->scenario->setup.model.error;
    Frame *frame = &world->robots[robot].frame;
    const Frame plain = *frame;
    *frame = variant_frame(space, robot, index, plain);
    View view = world_look(world, robot, look_space);
    if (error > 0) {
        Point *points = look_space->points;
        Point by = frame_vector_in(frame, variant_of(space, robot, index).error);
        points[view_own_index(&view)] = points[0];
        points[0] = (Point){0, 0};
        for (size_t i = 1; i < view.count; i++) {
            points[i] = point_add(points[i], by);
        }
        view.error = error / point_length(frame->unit);
    }
    *frame = plain;
    return view;
}

static void add_target(Point *targets, size_t *count, Point target) {
    bool is_new = *count < MOST_ANSWERS;
    for (size_t i = 0; i < *count; i++) {
        is_new &= !point_equal(targets[i], target);
    }
    if (is_new) {
        targets[(*count)++] = target;
    }
}

size_t byzantine_targets(const World *world, size_t robot, Point targets[MOST_ANSWERS]) {
    size_t count = 0;
    size_t all = 0;
    Point *corners = byzantine_corners(world, &all);
    add_target(targets, &count, world->positions[robot]);
    for (size_t i = 0; i < MOST_CORNERS; i++) {
        add_target(targets, &count, corners[i * all / MOST_CORNERS]);
    }
    for (size_t i = 0; i < world->count; i++) {
        if (robot_is_correct(&world->robots[i])) {
            add_target(targets, &count, world->positions[i]);
        }
    }
    free(corners);
    return count;
}
