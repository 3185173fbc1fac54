#include "scheduler/render/sight_lines.h"

#include "common/memory.h"
#include "scheduler/world/look.h"
#include "scheduler/world/sight.h"

// More lines than this are a grey wash.
enum { MOST_LINKS = 1500, MOST_LINKED_ROBOTS = 1000 };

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

static void add_links(SightLines *self, const World *world, const LookSpace *space) {
    size_t *lowest = stand_ins(world);
    size_t *linked_to = allocate(world->count, sizeof *linked_to); // 1 + the latest robot
    for (size_t i = 0; i < world->count && !self->too_many; i++) {
        size_t count = lowest[i] == i ? sight_of(world, i, space->robots, space->scratch) : 0;
        for (size_t k = 1; k < count; k++) {
            size_t other = lowest[space->robots[k]];
            if (other > i && linked_to[other] != i + 1) {
                linked_to[other] = i + 1;
                self->links = grow(self->links, self->link_count, sizeof(SightLine));
                self->links[self->link_count++] = (SightLine){i, other};
            }
        }
        self->too_many = self->link_count > MOST_LINKS;
    }
    self->link_count = self->too_many ? 0 : self->link_count;
    free(lowest);
    free(linked_to);
}

SightLines sight_lines_of(const World *world, size_t eye) {
    const Model *model = &world->setup->model;
    SightLines self = {.known = model->visibility > 0 || model->opaque, .eye = eye};
    if (!self.known) {
        return self;
    }
    // Between rounds, the world's own grid is of the places that the robots have left.
    World *now = world_copy(world);
    LookSpace space = look_space_new(world->count);
    sight_prepare(now);
    self.too_many = model->visibility > 0 && world->count > MOST_LINKED_ROBOTS;
    if (model->visibility > 0 && !self.too_many) {
        add_links(&self, now, &space);
    }
    if (model->visibility == 0) { // or else the links say it
        size_t count = sight_of(now, eye, space.robots, space.scratch) - 1;
        self.too_many = self.too_many || count > MOST_LINKS;
        self.seen_count = count > MOST_LINKS ? 0 : count;
        self.seen = copy_items(space.robots + 1, self.seen_count, sizeof(size_t));
    }
    look_space_free(&space);
    world_destroy(&now);
    return self;
}

void sight_lines_free(SightLines *self) {
    free(self->links);
    free(self->seen);
    *self = (SightLines){0};
}
