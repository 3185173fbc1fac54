// The shuffles here are Fisher and Yates's, inside out, with one draw serving two items.
#include "scheduler/world/look.h"

#include "common/geometry/lanes.h"
#include "common/memory.h"
#include "scheduler/world/gaussians.h"
#include "scheduler/world/script.h"
#include "scheduler/world/sight.h"

#include <string.h>

LookSpace look_space_new(size_t robots) {
    return (LookSpace){allocate(robots, sizeof(Point)), allocate(robots, sizeof(int32_t)),
                       allocate(robots + 1, sizeof(size_t)), scratch_new(robots)};
}

void look_space_free(LookSpace *space) {
    free(space->points);
    free(space->lights);
    free(space->robots);
    free(space->scratch.next);
    *space = (LookSpace){0};
}

static Random shuffle_for(const World *self, size_t robot) {
    return random_from_key(self->round_key, robot, FOR_SHUFFLE);
}

static inline void shuffle_up(size_t *robots, size_t filled, uint64_t bits) {
    size_t slot = bits_below(bits, filled + 1);
    size_t robot = robots[filled];
    robots[filled] = robots[slot];
    robots[slot] = robot;
}

static size_t list_seen(const World *self, size_t robot, const LookSpace *space) {
    for (size_t i = 0; self->shows_all && i < self->count; i++) {
        space->robots[i] = i;
    }
    size_t first = !self->shows_all; // the robot itself stays first
    size_t count = first ? sight_of(self, robot, space->robots, space->scratch) : self->count;
    size_t *others = space->robots + first;
    Random random = shuffle_for(self, robot);
    for (size_t i = 1; i < count - first; i += 2) {
        uint64_t bits = random_next(&random);
        shuffle_up(others, i - 1, bits);
        shuffle_up(others, i, bits >> 32);
    }
    if ((count - first) % 2) {
        shuffle_up(others, count - first - 1, random_next(&random));
    }
    return count;
}

void world_look_order(const World *self, size_t robot, const LookSpace *space) {
    list_seen(self, robot, space);
}

// Copied to and from a Point, never cast: a type that could alias one crashes GCC 14 for arm64.
typedef double Pair __attribute__((vector_size(sizeof(Point))));

// frame_in(), with both coordinates in one register.
typedef struct {
    Pair origin, by_x, by_y;
} Lens;

static inline Lens lens_of(const Frame *frame) {
    return (Lens){{frame->origin.x, frame->origin.y},
                  {frame->inverse.x, -frame->inverse.y * frame->hand},
                  {frame->inverse.y, frame->inverse.x * frame->hand}};
}

static inline void see_through(const Lens *lens, const Point *position, Point *seen) {
    Pair way;
    memcpy(&way, position, sizeof way);
    way -= lens->origin;
    way = way[0] * lens->by_x + way[1] * lens->by_y;
    memcpy(seen, &way, sizeof way);
}

static inline void shuffle_in(Point *points, size_t filled, uint64_t bits, const Lens *lens,
                              const Point *positions) {
    size_t slot = bits_below(bits, filled + 1);
    points[filled] = points[slot];
    see_through(lens, &positions[filled], &points[slot]);
}

// The paper's model, in one pass.
static inline void look_at_all(const World *self, size_t robot, Point *restrict points) {
    const Lens lens = lens_of(&self->robots[robot].frame);
    const Point *restrict positions = self->positions;
    const size_t count = self->count;
    Random random = shuffle_for(self, robot);
    for (size_t i = 1; i < count; i += 2) {
        uint64_t bits = random_next(&random);
        shuffle_in(points, i - 1, bits, &lens, positions);
        shuffle_in(points, i, bits >> 32, &lens, positions);
    }
    if (count % 2) {
        shuffle_in(points, count - 1, random_next(&random), &lens, positions);
    }
}

// The robot itself is the first, and knows where it is. The others of its tower are blurred too.
static void blur(const World *self, size_t robot, const View *view, Point *points) {
    const Step *step = script_step_on(self, &ERROR_ACTION, robot);
    for (size_t i = 1; step && i < view->count; i++) {
        points[i] =
            point_add(points[i], frame_vector_in(&self->robots[robot].frame, *step->points));
    }
    Random random = random_from_key(self->round_key, robot, FOR_ERROR);
    Point errors[GAUSSIANS_AT_ONCE];
    for (size_t first = 1; !step && first < view->count; first += GAUSSIANS_AT_ONCE) {
        size_t left = view->count - first;
        size_t count = left < GAUSSIANS_AT_ONCE ? left : GAUSSIANS_AT_ONCE;
        random_gaussians(&random, errors, count);
        for (size_t i = 0; i < count; i++) {
            points[first + i] = point_add(points[first + i], point_scale(errors[i], view->error));
        }
    }
}

VECTORISED static View look_at_some(const World *self, size_t robot, const LookSpace *space) {
    const Model *model = &self->setup->model;
    const Frame *frame = &self->robots[robot].frame;
    View view = {self->setup->faults,
                 space->points,
                 list_seen(self, robot, space),
                 model->colours ? space->lights : NULL,
                 model->colours,
                 model->visibility / point_length(frame->unit),
                 .random = -1};
    const Lens lens = lens_of(frame);
    const Point *positions = self->positions;
    Point *points = space->points;
    const size_t *seen = space->robots;
    for (size_t i = 0; i < view.count; i++) {
        see_through(&lens, &positions[seen[i]], &points[i]);
    }
    for (size_t i = 0; view.lights && i < view.count; i++) {
        bool hidden = model->sees_lights == (i == 0 ? SEES_OTHERS : SEES_OWN);
        space->lights[i] = hidden ? HIDDEN_LIGHT : self->robots[space->robots[i]].light;
    }
    script_bend_look(self, robot, space->points, view.count);
    if (model->error > 0) {
        view.error = model->error / point_length(frame->unit);
        blur(self, robot, &view, points);
    }
    return view;
}

VECTORISED View world_look(const World *self, size_t robot, const LookSpace *space) {
    if (!self->shows_all) {
        return look_at_some(self, robot, space);
    }
    look_at_all(self, robot, space->points);
    if (self->bends_looks) {
        script_bend_look(self, robot, space->points, self->count);
    }
    return (View){self->setup->faults, space->points, self->count, .random = -1};
}

double world_coin(const World *self, size_t robot) {
    if (self->coin != 0) {
        return self->coin < 1 ? self->coin : fmod((self->coin + (double)robot) * GOLDEN, 1);
    }
    Random random = random_from_key(self->round_key, robot, FOR_COIN);
    return random_fraction(&random);
}
