#include "scheduler/world/meeting.h"

#include "common/geometry/crowd.h"
#include "common/geometry/tolerance.h"
#include "common/memory.h"
#include "scheduler/world/grid.h"

#include <float.h>

// Of the size of the coordinates: what it loses in becoming a pair of doubles.
static const double STORING_ERROR = 8 * DBL_EPSILON;
// A swarm would have to shrink by this much in one round to pass from being judged to being merged.
static const double SAFETY = 1009;
// Not far below this, squares of distances are 0.
static const double UNDERFLOW = 1e-130;
// A gap that shrinks by a steady factor is below the square root of the reach before it is below
// the reach. This is the margin on that.
static const double NEAR_MARGIN = 3.1;
// A near pair meets only if its aims agree this many times better than its places, and is else left
// this many reaches apart at most. A gap of less than NO_GAP reaches is too small to ask that of.
static const double CLOSING = 31;
static const double NO_GAP = 0.13;
// Of a move's length: what a frame alone costs it.
static const double FRAME_ERROR = 61 * DBL_EPSILON;
// A robot adds its destination, the end of its move and a point on the way.
enum { PLACES_A_ROBOT = 3 };
// From CROWD points, it pays to ask first whether any is near; that is done a stretch at a time.
enum { CROWD = 32, STRETCH = 256 };

// Items below n are robots, those below 2n are pending ends, and the rest are `venues`.
typedef struct ManyPlaces {
    Grid grid;
    Venue *venues;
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
        double extent = point_distance(box.low, box.high);
        bool exact = world->setup->meeting == MEET_TO_ROUNDING;
        self->share = exact ? COMPUTING_ERROR : ON_PATTERN;
        self->reach = exact ? rounding_reach(box) : ON_PATTERN * extent;
        self->near = NEAR_MARGIN * sqrt(self->reach * greater(extent, world->last_stride));
    }
}

void meetings_end(Meetings *self) {
    if (self->many) {
        grid_free(&self->many->grid);
        free(self->many->venues);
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
static Venue venue_of(const Meetings *self, size_t host, size_t end, Venue own) {
    const World *world = self->world;
    if (host < world->count) {
        return (Venue){.place = {world->positions[host], world->shown[host]},
                       .from = world->positions[host]};
    }
    if (end < self->end_count) {
        own = (Venue){.place.position = world->pending_ends[end], .from = world->pending_ends[end]};
    }
    own.place.shown = world_to_global(world, own.place.position);
    return own;
}

static void add_venue(Meetings *self, Venue venue) {
    self->many->venues[self->count] = venue;
    grid_add(&self->many->grid, venue.place.position, 2 * self->world->count + self->count++);
}

static void start_grid(Meetings *self) {
    const World *world = self->world;
    size_t most = (2 + PLACES_A_ROBOT) * world->count;
    self->many = allocate(1, sizeof *self->many);
    self->many->venues = required(malloc(most * sizeof(Venue)));
    self->many->near = required(malloc(most * sizeof(size_t)));
    self->many->grid = grid_new(self->reach, most);
    for (size_t i = 0; i < world->count; i++) {
        grid_add(&self->many->grid, world->positions[i], i);
    }
    for (size_t i = 0; i < self->end_count; i++) {
        grid_add(&self->many->grid, world->pending_ends[i], world->count + i);
    }
    for (self->count = 0; self->count < LISTED_PLACES;) {
        add_venue(self, self->listed[self->count]);
    }
}

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

static const Venue *find_among_many(Meetings *self, Venue own) {
    const World *world = self->world;
    if (!self->many) {
        start_grid(self);
    }
    size_t host = world->count;
    size_t end = self->end_count;
    size_t place = self->count;
    size_t found = grid_near(&self->many->grid, own.place.position, self->many->near);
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
        add_venue(self, venue_of(self, host, end, own));
    }
    return &self->many->venues[place];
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

const Venue *meetings_search(Meetings *self, Point aim, Point from, Point way) {
    const Venue own = {.place.position = aim, .from = from, .way = way};
    if (self->count >= LISTED_PLACES) {
        return find_among_many(self, own);
    }
    const World *world = self->world;
    double reach = self->reach * self->reach;
    for (size_t i = 0; i < self->count; i++) {
        if (point_distance_squared(self->listed[i].place.position, aim) <= reach) {
            return &self->listed[i];
        }
    }
    size_t host = world->count;
    for (size_t i = 0;
         (i = next_near(world->positions, i, world->count, aim, reach)) < world->count; i++) {
        host = is_better_host(world, i, host) ? i : host;
    }
    size_t end = next_near(world->pending_ends, 0, self->end_count, aim, reach);
    self->listed[self->count] = venue_of(self, host, end, own);
    return &self->listed[self->count++];
}

// The miss is worked out from the two moves, which have more digits than the places do. Robots with
// one aim miss in any direction, and those that narrow their gap miss exactly along it.
static bool only_narrows(const Meetings *self, const Venue *venue, Point gap, Point way) {
    Point miss = point_add(gap, point_sub(way, venue->way));
    double stride = greater(point_length(way), point_length(venue->way));
    bool is_along = fabs(point_cross(point_unit(gap), miss)) <= FRAME_ERROR * stride;
    return point_length(miss) > point_length(gap) / CLOSING ||
           (is_along && point_length(miss) > self->share * stride);
}

Place meetings_join_near(const Meetings *self, const Venue *venue, Place start, RobotState *robot) {
    Point gap = point_sub(start.position, venue->from);
    if (point_length(gap) <= NO_GAP * self->reach || !only_narrows(self, venue, gap, robot->way)) {
        return venue->place;
    }
    robot->kept_apart = true;
    double kept = CLOSING * self->reach;
    if (point_distance(start.position, venue->place.position) <= 2 * kept) {
        return start;
    }
    Point beside =
        point_add(venue->place.position, point_scale(gap, lesser(kept / point_length(gap), 1)));
    return (Place){beside, world_to_global(self->world, beside)};
}
