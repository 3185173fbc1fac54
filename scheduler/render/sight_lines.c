#include "scheduler/render/sight_lines.h"

#include "common/memory.h"
#include "scheduler/world/look.h"
#include "scheduler/world/sight.h"

// More lines than this are a grey wash.
enum { MOST_LINKS = 1500, MOST_LINKED_ROBOTS = 1000, MOST_LINKED_IN_PLAYER = 200 };

// The lowest robot in each one's place, so that a stack has one line to each neighbour.
static size_t *stand_ins(const World *world) {
    size_t *lowest = allocate(world->count, sizeof *lowest);
    for (size_t i = 0; i < world->count; i++) {
        while (!point_equal(world->positions[lowest[i]], world->positions[i])) {
            lowest[i]++;
        }
    }
    return lowest;
}

static void add_link(SightLines *self, size_t from, size_t to) {
    self->links = grow(self->links, self->link_count, sizeof(SightLine));
    self->links[self->link_count++] = (SightLine){from, to};
    self->too_many = self->link_count > MOST_LINKS;
}

static void add_links(SightLines *self, const World *world, const LookSpace *space) {
    size_t *lowest = stand_ins(world);
    size_t *linked_to = allocate(world->count, sizeof *linked_to); // 1 + the latest robot
    for (size_t i = 0; i < world->count && !self->too_many; i++) {
        size_t count = lowest[i] == i ? sight_of(world, i, space->robots, space->scratch) : 0;
        for (size_t k = 1; k < count; k++) {
            size_t other = lowest[space->robots[k]];
            if (other > i && linked_to[other] != i + 1) {
                linked_to[other] = i + 1;
                add_link(self, i, other);
            }
        }
    }
    free(lowest);
    free(linked_to);
}

// Between rounds, the world's own grid is of the places that the robots have left.
static World *ready_to_look(const World *world) {
    World *now = world_copy(world);
    sight_prepare(now);
    return now;
}

SightLines sight_lines_of(const World *world, size_t eye) {
    const Model *model = &world->setup->model;
    SightLines self = {.known = model->visibility > 0 || model->opaque, .eye = eye};
    if (!self.known) {
        return self;
    }
    World *now = ready_to_look(world);
    LookSpace space = look_space_new(world->count);
    self.too_many = model->visibility > 0 && world->count > MOST_LINKED_ROBOTS;
    if (model->visibility > 0 && !self.too_many) {
        add_links(&self, now, &space);
    }
    size_t count = model->visibility > 0 ? 0 : sight_of(now, eye, space.robots, space.scratch);
    for (size_t k = 1; k < count && !self.too_many; k++) {
        add_link(&self, eye, space.robots[k]);
    }
    self.link_count = self.too_many ? 0 : self.link_count;
    look_space_free(&space);
    world_destroy(&now);
    return self;
}

static json_t *sight_to_json(const World *world, size_t robot, const LookSpace *space) {
    const size_t *seen = space->robots;
    size_t count = sight_of(world, robot, space->robots, space->scratch);
    if (!world->setup->model.opaque || count == world->count) {
        const Point *at = world->positions;
        size_t farthest = robot;
        for (size_t i = 0; i < count; i++) {
            bool farther = point_distance_squared(at[seen[i]], at[robot]) >
                           point_distance_squared(at[farthest], at[robot]);
            farthest = farther ? seen[i] : farthest;
        }
        return json_integer((json_int_t)farthest);
    }
    size_t length = (world->count + 3) / 4;
    unsigned char *digits = allocate(length, 1);
    for (size_t i = 0; i < count; i++) {
        digits[seen[i] / 4] |= (unsigned char)(1U << seen[i] % 4);
    }
    for (size_t i = 0; i < length; i++) {
        digits[i] = (unsigned char)"0123456789abcdef"[digits[i]];
    }
    json_t *json = json_stringn((const char *)digits, length);
    free(digits);
    return json;
}

json_t *sights_to_json(const World *world, const uint8_t *does) {
    if (world->setup->model.visibility == 0 && !world->setup->model.opaque) {
        return NULL;
    }
    World *now = ready_to_look(world);
    LookSpace space = look_space_new(world->count);
    json_t *sights = json_array();
    for (size_t i = 0; i < world->count; i++) {
        bool shown = world->count <= MOST_LINKED_IN_PLAYER || does[i] & DOES_LOOK;
        json_array_append_new(sights, shown ? sight_to_json(now, i, &space) : json_null());
    }
    look_space_free(&space);
    world_destroy(&now);
    return sights;
}
