#include "scheduler/world/world.h"

#include "common/memory.h"
#include "scheduler/world/script.h"

#include <string.h>

// A swarm this many times its own size away from (0, 0) gets an origin of its own.
static const double FAR_AWAY = 8;

static World *allocate_world(const Setup *setup) {
    size_t count = setup->count;
    size_t lists = setup->keeps_before ? 5 : 3;
    size_t each = lists * sizeof(Point) + sizeof(Move) + sizeof(RobotState) +
                  setup->model.bound * sizeof(uint32_t);
    World *self = allocate(1, sizeof *self + count * each); // in one piece: sweeps make many
    Point *points = (Point *)(self + 1);
    RobotState *robots = (RobotState *)(points + lists * count);
    *self = (World){.setup = setup,
                    .count = count,
                    .positions = points,
                    .shown = points + count,
                    .pending_ends = points + 2 * count,
                    .before = setup->keeps_before ? points + 3 * count : points,
                    .departed = setup->keeps_before ? points + 4 * count : points,
                    .robots = robots,
                    .moves = (Move *)(robots + count),
                    .looks = (uint32_t *)((Move *)(robots + count) + count),
                    .shows_all = model_shows_all(&setup->model)};
    return self;
}

World *world_new(const Setup *setup) {
    World *self = allocate_world(setup);
    if (point_length(setup->positions[0]) >
        FAR_AWAY * points_extent(setup->positions, self->count)) {
        self->origin = setup->positions[0];
    }
    for (size_t i = 0; i < self->count; i++) {
        self->shown[i] = setup->positions[i];
        self->positions[i] = point_sub(setup->positions[i], self->origin);
        self->before[i] = self->departed[i] = self->positions[i];
        self->robots[i].light = setup->lights ? setup->lights[i] : 0;
    }
    self->start_box = box_around(self->positions, self->count);
    self->scripted_extent = world_start_extent(self);
    for (size_t i = 0; i < setup->crashed.count; i++) {
        self->robots[setup->crashed.robots[i]].crashed = true;
        self->robots[setup->crashed.robots[i]].crashed_until = FOREVER;
    }
    for (size_t i = 0; i < setup->byzantine.count; i++) {
        self->robots[setup->byzantine.robots[i]].byzantine = true;
    }
    for (size_t i = 0; i < setup->step_count; i++) {
        script_add(self, &setup->script[i], false);
    }
    return self;
}

void world_assign(World *self, const World *other) {
    script_free(self);
    World own = *self;
    *self = *other;
    self->positions = memcpy(own.positions, other->positions, own.count * sizeof(Point));
    self->shown = memcpy(own.shown, other->shown, own.count * sizeof(Point));
    self->robots = memcpy(own.robots, other->robots, own.count * sizeof(RobotState));
    self->looks =
        memcpy(own.looks, other->looks, own.count * own.setup->model.bound * sizeof *own.looks);
    self->before = own.before; // the next round fills these
    self->departed = own.departed;
    self->whys = NULL;
    free(own.whys);
    self->moves = own.moves;
    self->pending_ends = own.pending_ends;
    self->neighbours = own.neighbours;
    neighbours_assign(&self->neighbours, &other->neighbours);
    script_copy(self, other);
}

World *world_copy(const World *self) {
    World *copy = allocate_world(self->setup);
    world_assign(copy, self);
    return copy;
}

void world_destroy(World **self) {
    if (*self) {
        script_free(*self);
        neighbours_free(&(*self)->neighbours);
        free((*self)->whys);
        free(*self);
        *self = NULL;
    }
}

void world_make_room_for_whys(World *self) {
    if (!self->whys) {
        self->whys = allocate(self->count, sizeof(Why));
    }
}

RobotList world_robots_where(const World *self, bool (*holds)(const RobotState *robot)) {
    RobotList list = {0};
    for (size_t i = 0; i < self->count; i++) {
        if (holds(&self->robots[i])) {
            robot_list_add(&list, i);
        }
    }
    return list;
}

Point world_shown_destination(const World *self, size_t robot) {
    const RobotState *state = &self->robots[robot];
    if (point_equal(state->destination, self->positions[robot])) {
        return self->shown[robot];
    }
    return world_to_global(self, state->destination);
}

double world_live_extent(const World *self) {
    Box live = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (size_t i = 0; i < self->count; i++) {
        const RobotState *robot = &self->robots[i];
        if (robot_is_correct(robot)) {
            const Point *either[] = {&self->positions[i], &robot->destination};
            live = box_with(box_with(live, *either[0]), *either[robot->cycle.moving]);
        }
    }
    return point_distance(live.low, live.high);
}
