// Starts on a square grid: every placing, and every crash set of each.
#include "common/memory.h"
#include "scheduler/scenario/draw.h"
#include "scheduler/starts/starts.h"
#include "scheduler/world/connected.h"

#include <string.h>

// A set of numbers below `range`, rising.
typedef struct {
    size_t *items;
    size_t count, range;
} Subset;

typedef struct {
    size_t side;
    Caller caller;
    double reach; // within which a placing must be connected, or 0
    bool has_crash_sets, has_begun, has_ended;
    Subset cells, crashed;
    RobotList honest; // who may crash
    Point *points;
} Lattice;

static void subset_begin(Subset *self, size_t count, size_t range) {
    free(self->items);
    *self = (Subset){.items = allocate(count, sizeof(size_t)), .count = count, .range = range};
    for (size_t i = 0; i < count; i++) {
        self->items[i] = i;
    }
}

// The largest number rises last. After the last set comes the first again, and false.
static bool subset_next(Subset *self) {
    for (size_t i = 0; i < self->count; i++) {
        if (self->items[i] + 1 < (i + 1 < self->count ? self->items[i + 1] : self->range)) {
            self->items[i]++;
            return true;
        }
        self->items[i] = i;
    }
    return false;
}

// The first k * k cells are the square of side k.
static Point point_of(size_t cell) {
    size_t shell = (size_t)sqrt((double)cell);
    size_t along = cell - shell * shell;
    return along < shell ? (Point){(double)shell, (double)along}
                         : (Point){(double)(along - shell), (double)shell};
}

static bool begin(void *context, const Scenario *scenario, Error *error) {
    Lattice *self = context;
    const Setup *setup = &scenario->setup;
    const Layout *layout = scenario->layout;
    if (!layout) {
        return bad_input(error, "--lattice places the robots, so `robots` must be a count");
    }
    if (layout != LAYOUTS && !layout->is_connected) {
        return bad_input(error, "--lattice goes with the layout connected, but not with %s",
                         layout->name);
    }
    if (setup->count > self->side * self->side) {
        return bad_input(error, "%zu robots do not fit on a lattice of %zu by %zu", setup->count,
                         self->side, self->side);
    }
    self->reach = layout->is_connected ? setup->model.visibility : 0;
    if (self->reach > 0 && self->reach < 1 && setup->count > 1) {
        return bad_input(error, "no start is connected: the lattice's spacing is 1, and the "
                                "visibility is less");
    }
    self->has_crash_sets = scenario->crashes == CRASHES_ANY;
    self->has_begun = self->has_ended = false;
    subset_begin(&self->cells, setup->count, self->side * self->side);
    free(self->honest.robots);
    self->honest = (RobotList){0};
    for (size_t i = 0; i < setup->count; i++) {
        if (!robot_list_has(&setup->byzantine, i)) {
            robot_list_add(&self->honest, i);
        }
    }
    subset_begin(&self->crashed, self->has_crash_sets ? setup->crashed.count : 0,
                 self->honest.count);
    free(self->points);
    self->points = allocate(setup->count, sizeof(Point));
    return true;
}

static bool next(void *context, Start *start, Error *error) {
    Lattice *self = context;
    size_t count = self->cells.count;
    for (bool is_placed = self->has_begun && !self->has_ended && subset_next(&self->crashed);
         !is_placed;) {
        self->has_ended = self->has_ended || (self->has_begun && !subset_next(&self->cells));
        self->has_begun = true;
        if (self->has_ended) {
            return true;
        }
        for (size_t i = 0; i < count; i++) {
            self->points[i] = point_of(self->cells.items[i]);
        }
        is_placed = self->reach == 0 || first_unconnected(self->points, count, self->reach) == 0;
        if (!is_placed && !caller_check(&self->caller, error)) {
            return false;
        }
    }
    start->points = copy_items(self->points, count, sizeof(Point));
    for (size_t i = 0; i < self->crashed.count; i++) {
        robot_list_add(&start->crashed, self->honest.robots[self->crashed.items[i]]);
    }
    return true;
}

static void close_lattice(void *context) {
    Lattice *self = context;
    free(self->cells.items);
    free(self->crashed.items);
    free(self->honest.robots);
    free(self->points);
    free(self);
}

Starts starts_from_lattice(size_t side, const Caller *caller) {
    Lattice *self = allocate(1, sizeof *self);
    *self = (Lattice){.side = side, .caller = *caller};
    return (Starts){.name = "lattice",
                    .context = self,
                    .next = next,
                    .begin = begin,
                    .close = close_lattice,
                    .hash = side};
}
