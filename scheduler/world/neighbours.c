#include "scheduler/world/neighbours.h"

#include "common/geometry/lanes.h"
#include "common/memory.h"
#include "scheduler/world/cell.h"

#include <string.h>

// A little wider than the reach, so that rounding cannot put a neighbour two cells away.
static const double CELL_MARGIN = 1.0625;
enum { FEWEST_BUCKETS = 32 };

static size_t bytes_of(const Neighbours *self) {
    return (self->count + LANES) * (sizeof(Point) + sizeof(uint32_t)) +
           (self->bucket_count + 2) * sizeof(uint32_t);
}

static void make_room(Neighbours *self, size_t count) {
    if (self->xs) {
        return;
    }
    self->count = count;
    for (self->bucket_count = FEWEST_BUCKETS; self->bucket_count < count;) {
        self->bucket_count *= 2;
    }
    self->xs = allocate(1, bytes_of(self));
    self->ys = self->xs + count + LANES;
    self->robots = (uint32_t *)(self->ys + count + LANES);
    self->starts = self->robots + count + LANES;
}

void neighbours_free(Neighbours *self) {
    free(self->xs);
    *self = (Neighbours){0};
}

void neighbours_assign(Neighbours *self, const Neighbours *other) {
    if (other->xs) {
        make_room(self, other->count);
        memcpy(self->xs, other->xs, bytes_of(self));
        self->reach = other->reach;
    }
}

// A row's cells get consecutive buckets. Rows start the golden section of all buckets apart, which
// spreads them evenly, and never gives one bucket to two cells of a block of nine.
static size_t row_stride(const Neighbours *self) {
    return (size_t)((uint64_t)self->bucket_count * 382 / 1000) | 1;
}

static size_t bucket_of(const Neighbours *self, Point point) {
    double width = CELL_MARGIN * self->reach;
    return (size_t)(cell_of(point.y, width) * row_stride(self) + cell_of(point.x, width)) &
           (self->bucket_count - 1);
}

void neighbours_sort(Neighbours *self, const Point *positions, size_t count, double reach) {
    make_room(self, count);
    self->reach = reach;
    memset(self->starts, 0, (self->bucket_count + 2) * sizeof *self->starts);
    for (size_t i = 0; i < count; i++) {
        self->starts[bucket_of(self, positions[i]) + 2]++;
    }
    for (size_t i = 2; i < self->bucket_count + 2; i++) {
        self->starts[i] += self->starts[i - 1];
    }
    // Each start is one place up, and filling its bucket makes it the next bucket's.
    for (size_t i = 0; i < count; i++) {
        uint32_t slot = self->starts[bucket_of(self, positions[i]) + 1]++;
        self->xs[slot] = positions[i].x;
        self->ys[slot] = positions[i].y;
        self->robots[slot] = (uint32_t)i;
    }
}

// Reads whole blocks, and so a little past the end.
static inline size_t *scan(const Neighbours *self, size_t first, size_t end, Point centre,
                           size_t *restrict found) {
    const double reach = self->reach * self->reach;
    const size_t stop = self->starts[end];
    for (size_t i = self->starts[first]; i < stop; i += LANES) {
        int64_t is_near[LANES];
#pragma omp simd
        for (size_t lane = 0; lane < LANES; lane++) {
            Point point = {self->xs[i + lane], self->ys[i + lane]};
            is_near[lane] = (point_distance_squared(point, centre) <= reach) &
                            ((int64_t)(i + lane) < (int64_t)stop);
        }
        for (size_t lane = 0; lane < LANES; lane++) {
            *found = self->robots[i + lane];
            found += is_near[lane];
        }
    }
    return found;
}

VECTORISED size_t neighbours_near(const Neighbours *self, Point centre, size_t *robots) {
    const size_t buckets = self->bucket_count;
    size_t corner = bucket_of(self, centre) - row_stride(self) - 1;
    size_t *found = robots;
    for (size_t row = 0; row < 3; row++) {
        size_t first = (corner + row * row_stride(self)) & (buckets - 1);
        size_t wrapped = first + 3 > buckets ? first + 3 - buckets : 0;
        found = scan(self, first, first + 3 - wrapped, centre, found);
        found = scan(self, 0, wrapped, centre, found);
    }
    return (size_t)(found - robots);
}
