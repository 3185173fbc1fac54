// The shuffles here are Fisher and Yates's, inside out, with one draw serving two items.
#include "scheduler/world/look.h"

#include "common/geometry/lanes.h"
#include "common/memory.h"
#include "scheduler/world/random.h"
#include "scheduler/world/script.h"
#include "scheduler/world/sight.h"

LookSpace look_space_new(size_t robots) {
    return (LookSpace){allocate(robots, sizeof(Point)), allocate(robots, sizeof(int32_t)),
                       allocate(robots, sizeof(size_t)), scratch_new(robots)};
}

void look_space_free(LookSpace *space) {
    free(space->points);
    free(space->lights);
    free(space->robots);
    free(space->scratch.next);
    *space = (LookSpace){0};
}

static Random shuffle_for(const World *self, size_t robot) {
    return random_for(self->setup->seed, self->round, robot, FOR_SHUFFLE);
}

static size_t list_seen(const World *self, size_t robot, const LookSpace *space) {
    bool plain = model_shows_all(&self->setup->model);
    size_t count = plain ? self->count : sight_of(self, robot, space->robots, space->scratch);
    size_t *shuffled = space->robots + !plain; // the robot itself stays first
    Random random = shuffle_for(self, robot);
    uint64_t bits = 0;
    for (size_t i = 0; i + !plain < count; i++) {
        bits = i % 2 ? bits >> 32 : random_next(&random);
        size_t slot = bits_below(bits, i + 1);
        size_t other = shuffled[i] = plain ? i : shuffled[i];
        shuffled[i] = shuffled[slot];
        shuffled[slot] = other;
    }
    return count;
}

void world_look_order(const World *self, size_t robot, const LookSpace *space) {
    list_seen(self, robot, space);
}

static inline void shuffle_in(Point *points, size_t filled, uint64_t bits, Point point) {
    size_t slot = bits_below(bits, filled + 1);
    points[filled] = points[slot];
    points[slot] = point;
}

// The paper's model, in one pass.
VECTORISED static void look_at_all(const World *self, size_t robot, Point *restrict points) {
    const Frame frame = self->robots[robot].frame;
    const Point *restrict positions = self->positions;
    const size_t count = self->count;
    Random random = shuffle_for(self, robot);
    for (size_t i = 1; i < count; i += 2) {
        uint64_t bits = random_next(&random);
        shuffle_in(points, i - 1, bits, frame_in(&frame, positions[i - 1]));
        shuffle_in(points, i, bits >> 32, frame_in(&frame, positions[i]));
    }
    if (count % 2) {
        shuffle_in(points, count - 1, random_next(&random), frame_in(&frame, positions[count - 1]));
    }
}

static void look_at_some(const World *self, size_t robot, const LookSpace *space, View *view) {
    const Model *model = &self->setup->model;
    const Frame *frame = &self->robots[robot].frame;
    view->count = list_seen(self, robot, space);
    view->visibility = model->visibility / point_length(frame->unit);
    view->lights = model->colours ? space->lights : NULL;
    view->colours = model->colours;
    for (size_t i = 0; i < view->count; i++) {
        space->points[i] = frame_in(frame, self->positions[space->robots[i]]);
    }
    for (size_t i = 0; view->lights && i < view->count; i++) {
        bool hidden = model->sees_lights == (i == 0 ? SEES_OTHERS : SEES_OWN);
        space->lights[i] = hidden ? HIDDEN_LIGHT : self->robots[space->robots[i]].light;
    }
}

View world_look(const World *self, size_t robot, const LookSpace *space) {
    View view = {self->setup->faults, space->points, self->count, .random = -1};
    if (model_shows_all(&self->setup->model)) {
        look_at_all(self, robot, space->points);
    } else {
        look_at_some(self, robot, space, &view);
    }
    if (self->scripted) {
        script_bend_look(self, robot, space->points, view.count);
    }
    return view;
}

double world_coin(const World *self, size_t robot) {
    Random random = random_for(self->setup->seed, self->round, robot, FOR_COIN);
    return random_fraction(&random);
}
