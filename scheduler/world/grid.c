#include "scheduler/world/grid.h"

#include "common/memory.h"
#include "scheduler/world/cell.h"

// Cells are this many reaches wide, so that most searches stay within one.
static const double CELL_WIDTH = 64;
// A search looks this many reaches out, so that rounding cannot hide a cell from it.
static const double SEARCH_MARGIN = 2;

Grid grid_new(double reach, size_t capacity) {
    Grid self = {reach, .bucket_count = 16, .capacity = capacity};
    while (self.bucket_count < capacity) {
        self.bucket_count *= 2;
    }
    self.buckets = allocate(self.bucket_count, sizeof *self.buckets);
    self.entries = required(malloc(capacity * sizeof *self.entries));
    return self;
}

void grid_free(Grid *self) {
    free(self->buckets);
    free(self->entries);
    *self = (Grid){0};
}

// Each cell of a block of four gets a bucket of its own.
static size_t bucket_of(const Grid *self, uint64_t column, uint64_t row) {
    uint64_t mixed = (row * 0x9e3779b97f4a7c15U + column) * 0xbf58476d1ce4e5b9U >> 32;
    return (size_t)(mixed << 2 | (row & 1) << 1 | (column & 1)) & (self->bucket_count - 1);
}

void grid_add(Grid *self, Point point, size_t item) {
    assert(self->count < self->capacity);
    double width = CELL_WIDTH * self->reach;
    uint32_t *bucket =
        &self->buckets[bucket_of(self, cell_of(point.x, width), cell_of(point.y, width))];
    self->entries[self->count++] = (GridEntry){point, (uint32_t)item, *bucket};
    *bucket = (uint32_t)self->count;
}

static size_t *scan(const Grid *self, size_t bucket, Point centre, size_t *found) {
    for (uint32_t at = self->buckets[bucket]; at; at = self->entries[at - 1].next) {
        const GridEntry *entry = &self->entries[at - 1];
        if (point_distance_squared(entry->point, centre) <= self->reach * self->reach) {
            *found++ = entry->item;
        }
    }
    return found;
}

size_t grid_near(const Grid *self, Point centre, size_t *items) {
    double width = CELL_WIDTH * self->reach;
    double margin = SEARCH_MARGIN * self->reach;
    uint64_t column = cell_of(centre.x - margin, width);
    uint64_t row = cell_of(centre.y - margin, width);
    size_t columns = 1 + (cell_of(centre.x + margin, width) != column);
    size_t rows = 1 + (cell_of(centre.y + margin, width) != row);
    size_t *found = items;
    for (size_t up = 0; up < rows; up++) {
        for (size_t along = 0; along < columns; along++) {
            found = scan(self, bucket_of(self, column + along, row + up), centre, found);
        }
    }
    return (size_t)(found - items);
}
