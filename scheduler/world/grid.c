#include "scheduler/world/grid.h"

#include "common/memory.h"

#include <string.h>

// A little wider than the reach, so that rounding cannot put a neighbour two cells away.
static const double CELL_MARGIN = 1.0625;
// Beyond this many cells from the origin, all points share the last one.
static const double LAST_CELL = 0x1p47;

void grid_reset(Grid *self, double reach, size_t capacity) {
    if (capacity > self->capacity) {
        grid_free(self);
        for (self->bucket_count = 16; self->bucket_count < 2 * capacity;) {
            self->bucket_count *= 2;
        }
        self->buckets = allocate(self->bucket_count, sizeof *self->buckets);
        self->entries = allocate(capacity, sizeof *self->entries);
        self->capacity = capacity;
    }
    memset(self->buckets, 0, self->bucket_count * sizeof *self->buckets);
    self->reach = reach;
    self->count = 0;
}

void grid_free(Grid *self) {
    free(self->buckets);
    free(self->entries);
    *self = (Grid){0};
}

static uint64_t cell_of(const Grid *self, double coordinate) {
    double cell = floor(coordinate / (CELL_MARGIN * self->reach));
    return (uint64_t)(int64_t)lesser(greater(cell, -LAST_CELL), LAST_CELL);
}

// Three cells of a row get neighbouring buckets, which are then read from one cache line.
static size_t bucket_of(const Grid *self, uint64_t column, uint64_t row) {
    return (size_t)((row * 0x9e3779b97f4a7c15U >> 32) + column) & (self->bucket_count - 1);
}

void grid_add(Grid *self, Point point, size_t item) {
    assert(self->count < self->capacity);
    uint32_t *bucket =
        &self->buckets[bucket_of(self, cell_of(self, point.x), cell_of(self, point.y))];
    self->entries[self->count++] = (GridEntry){point, (uint32_t)item, *bucket};
    *bucket = (uint32_t)self->count;
}

static bool is_among(const size_t *buckets, size_t count, size_t bucket) {
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        found |= buckets[i] == bucket;
    }
    return found;
}

size_t grid_near(const Grid *self, Point centre, size_t *items) {
    uint64_t column = cell_of(self, centre.x) - 1;
    uint64_t row = cell_of(self, centre.y) - 1;
    size_t visited[9];
    size_t count = 0;
    for (size_t cell = 0; cell < 9; cell++) {
        visited[cell] = bucket_of(self, column + cell % 3, row + cell / 3);
        uint32_t at = is_among(visited, cell, visited[cell]) ? 0 : self->buckets[visited[cell]];
        for (; at; at = self->entries[at - 1].next) {
            const GridEntry *entry = &self->entries[at - 1];
            if (point_distance_squared(entry->point, centre) <= self->reach * self->reach) {
                items[count++] = entry->item;
            }
        }
    }
    return count;
}
