#include "scheduler/world/meeting.h"

#include "common/geometry/crowd.h"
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
// A robot adds its destination, the end of its move and a point on the way.
enum { PLACES_A_ROBOT = 3 };
// From CROWD points, it pays to ask first whether any is near; that is done a stretch at a time.
enum { CROWD = 32, STRETCH = 256 };

// Items below n are robots, those below 2n are pending ends, and the rest are `places`.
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

void meetings_add_pending(Meetings *self, World *world) {
    for (size_t i = 0; i < world->count; i++) {
        world->pending_ends[self->end_count] = world->robots[i].cycle.end;
        self->end_count += world->robots[i].cycle.moving;
    }
}

void meetings_begin(Meetings *self, const World *world) {
    self->world = world;
    self->count = self->end_count = 0;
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

// A robot that is there, or else the end of a move that is under way, or else the aim itself.
static Place place_of(const Meetings *self, size_t host, size_t end, Point aim) {
    const World *world = self->world;
    if (host < world->count) {
        return (Place){world->positions[host], world->shown[host]};
    }
    aim = end < self->end_count ? world->pending_ends[end] : aim;
    return (Place){aim, world_to_global(world, aim)};
}

static void add_place(Meetings *self, Place place) {
    self->many->places[self->count] = place;
    grid_add(&self->many->grid, place.position, 2 * self->world->count + self->count++);
}

static void start_grid(Meetings *self) {
    const World *world = self->world;
    size_t most = (2 + PLACES_A_ROBOT) * world->count;
    self->many = allocate(1, sizeof *self->many);
    self->many->places = required(malloc(most * sizeof(Place)));
    self->many->near = required(malloc(most * sizeof(size_t)));
    self->many->grid = grid_new(self->reach, most);
    for (size_t i = 0; i < world->count; i++) {
        grid_add(&self->many->grid, world->positions[i], i);
    }
    for (size_t i = 0; i < self->end_count; i++) {
        grid_add(&self->many->grid, world->pending_ends[i], world->count + i);
    }
    for (self->count = 0; self->count < LISTED_PLACES;) {
        add_place(self, self->listed[self->count]);
    }
}

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

static Place join_among_many(Meetings *self, Point aim) {
    const World *world = self->world;
    if (!self->many) {
        start_grid(self);
    }
    size_t host = world->count;
    size_t end = self->end_count;
    size_t place = self->count;
    size_t found = grid_near(&self->many->grid, aim, self->many->near);
    for (size_t i = 0; i < found; i++) {
        size_t item = self->many->near[i];
        if (item >= 2 * world->count) {
            place = least(place, item - 2 * world->count);
        } else if (item >= world->count) {
            end = least(end, item - world->count);
        } else if (is_better_host(world, item, host)) {
            host = item;
        }
    }
    if (place == self->count) {
        add_place(self, place_of(self, host, end, aim));
    }
    return self->many->places[place];
}

// The first of the points from `at` on that is within reach of the aim, or `count`.
static size_t next_near(const Point *points, size_t at, size_t count, Point aim,
                        double reach_squared) {
    while (at < count && point_distance_squared(points[at], aim) > reach_squared) {
        size_t size = count - at < STRETCH ? count - at : STRETCH;
        bool none = at % STRETCH == 0 && size >= CROWD &&
                    crowd_count_beyond(points + at, size, aim, 2 * reach_squared + DBL_MIN) == size;
        at += none ? size : 1;
    }
    return at;
}

Place meetings_search(Meetings *self, Point aim) {
    if (self->count >= LISTED_PLACES) {
        return join_among_many(self, aim);
    }
    const World *world = self->world;
    double reach = self->reach * self->reach;
    for (size_t i = 0; i < self->count; i++) {
        if (point_distance_squared(self->listed[i].position, aim) <= reach) {
            return self->listed[i];
        }
    }
    size_t host = world->count;
    for (size_t i = 0;
         (i = next_near(world->positions, i, world->count, aim, reach)) < world->count; i++) {
        host = is_better_host(world, i, host) ? i : host;
    }
    size_t end = next_near(world->pending_ends, 0, self->end_count, aim, reach);
    return self->listed[self->count++] = place_of(self, host, end, aim);
}
