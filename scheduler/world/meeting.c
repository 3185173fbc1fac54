#include "scheduler/world/meeting.h"

#include "common/geometry/tolerance.h"
#include "common/memory.h"
#include "scheduler/world/grid.h"

#include <float.h>

// Of the swarm's extent: what a destination may lose to a robot's frame and its arithmetic.
static const double COMPUTING_ERROR = 1.3e-12;
// Of the size of the coordinates: what it loses in becoming a pair of doubles.
static const double STORING_ERROR = 8 * DBL_EPSILON;
// A swarm would have to shrink by this much in one round to pass from being judged to being merged.
static const double SAFETY = 1009;
// Not far below this, squares of distances are 0.
static const double UNDERFLOW = 1e-130;
// A robot adds its old destination, a new one, the end of its move and a point on the way.
enum { PLACES_A_ROBOT = 4 };

// Items below n are robots, and the rest are `places`.
typedef struct ManyPlaces {
    Grid grid;
    Place *places;
    size_t *near;
} ManyPlaces;

static double rounding_reach(Box box) {
    return COMPUTING_ERROR * point_distance(box.low, box.high) +
           STORING_ERROR * greater(point_length(box.low), point_length(box.high));
}

double meeting_floor(Box box) { return greater(SAFETY * rounding_reach(box), UNDERFLOW); }

void meetings_begin(Meetings *self, const World *world) {
    self->world = world;
    self->count = 0;
    self->many = NULL;
    self->reach = 0;
    if (world->setup->meeting != MEET_NEVER) {
        Box box = box_around(world->positions, world->count);
        self->reach = world->setup->meeting == MEET_TO_ROUNDING
                          ? rounding_reach(box)
                          : ON_PATTERN * point_distance(box.low, box.high);
    }
}

void meetings_end(Meetings *self) {
    if (self->many) {
        grid_free(&self->many->grid);
        free(self->many->places);
        free(self->many->near);
        free(self->many);
    }
}

// The last that is down, whose doubles cannot change; or else the first.
static bool is_better_host(const World *world, size_t robot, size_t host) {
    if (host == world->count) {
        return true;
    }
    bool down = robot_is_down(&world->robots[robot]);
    return down == robot_is_down(&world->robots[host]) ? down == (robot > host) : down;
}

static Place place_of(const World *world, size_t host, Point aim) {
    return host < world->count ? (Place){world->positions[host], world->shown[host]}
                               : (Place){aim, world_to_global(world, aim)};
}

static void add_place(Meetings *self, Place place) {
    self->many->places[self->count] = place;
    grid_add(&self->many->grid, place.position, self->world->count + self->count++);
}

static void start_grid(Meetings *self) {
    const World *world = self->world;
    size_t most = (1 + PLACES_A_ROBOT) * world->count + LISTED_PLACES;
    self->many = allocate(1, sizeof *self->many);
    self->many->places = required(malloc(most * sizeof(Place)));
    self->many->near = required(malloc(most * sizeof(size_t)));
    self->many->grid = grid_new(self->reach, most);
    for (size_t i = 0; i < world->count; i++) {
        grid_add(&self->many->grid, world->positions[i], i);
    }
}

static Place join_among_many(Meetings *self, Point aim) {
    const World *world = self->world;
    if (!self->many) {
        start_grid(self);
    }
    size_t host = world->count;
    size_t found = grid_near(&self->many->grid, aim, self->many->near);
    for (size_t i = 0; i < found; i++) {
        size_t item = self->many->near[i];
        if (item >= world->count) {
            return self->many->places[item - world->count];
        }
        host = is_better_host(world, item, host) ? item : host;
    }
    add_place(self, place_of(world, host, aim));
    return self->many->places[self->count - 1];
}

Place meetings_search(Meetings *self, Point aim) {
    const World *world = self->world;
    double reach = self->reach * self->reach;
    size_t host = world->count;
    for (size_t i = 0; i < self->count && i < LISTED_PLACES; i++) {
        if (point_distance_squared(self->listed[i].position, aim) <= reach) {
            return self->listed[i];
        }
    }
    if (self->count >= LISTED_PLACES) {
        return join_among_many(self, aim);
    }
    for (size_t i = 0; i < world->count; i++) {
        if (point_distance_squared(world->positions[i], aim) <= reach &&
            is_better_host(world, i, host)) {
            host = i;
        }
    }
    return self->listed[self->count++] = place_of(world, host, aim);
}
