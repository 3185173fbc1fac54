#include "scheduler/sweep/jobs.h"

#include "common/memory.h"

#include <string.h>

enum { MOST_BYTES_OF_STARTS = 4 << 20 }; // in a batch, but for its last

static Start *current(const Jobs *self) { return &self->starts[self->start_count - 1]; }

static bool take_start(Jobs *self, Error *error) {
    if (self->count > 0 && self->items[self->count - 1].start == current(self)) {
        self->start_count++;
    }
    start_free(current(self));
    return starts_next(self->sweep->starts, current(self), error);
}

static bool begin_cell(Jobs *self, Error *error) {
    const Sweep *sweep = self->sweep;
    self->has_ended = self->cell == sweep->cell_count;
    return self->has_ended || !sweep->starts ||
           (starts_begin(sweep->starts, &sweep->cells[self->cell].base.scenario, error) &&
            take_start(self, error));
}

// Starts that can be read only once go through all the cells, each in its turn.
static bool move_on(Jobs *self, Error *error) {
    const Sweep *sweep = self->sweep;
    self->first += sweep->runs;
    if (sweep->starts && !sweep->starts->begin) {
        self->cell = (self->cell + 1) % sweep->cell_count;
        bool ok = self->cell > 0 || take_start(self, error);
        self->has_ended = !start_exists(current(self));
        return ok;
    }
    if (sweep->starts && !take_start(self, error)) {
        return false;
    }
    if (start_exists(current(self))) {
        return true;
    }
    self->cell++;
    return begin_cell(self, error);
}

static void drop_batch(Jobs *self) {
    Start kept = *current(self);
    *current(self) = (Start){0};
    for (size_t i = 0; i < self->start_count; i++) {
        start_free(&self->starts[i]);
    }
    self->starts[0] = kept;
    self->start_count = 1;
    self->count = 0;
}

bool jobs_take(Jobs *self, size_t size, Error *error) {
    const Sweep *sweep = self->sweep;
    bool ok = true;
    if (!self->items) {
        self->items = allocate(LARGEST_BATCH, sizeof(Job));
        self->starts = allocate(LARGEST_BATCH + 1, sizeof(Start));
        self->start_count = 1;
        self->next = sweep->shard - 1;
        ok = begin_cell(self, error);
    }
    drop_batch(self);
    size = size < LARGEST_BATCH ? size : LARGEST_BATCH;
    for (size_t bytes = 0;
         ok && !self->has_ended && self->count < size && bytes < MOST_BYTES_OF_STARTS;) {
        if (self->next - self->first >= sweep->runs) {
            ok = move_on(self, error);
            continue;
        }
        const Cell *cell = &sweep->cells[self->cell];
        const Start *start = current(self);
        if (self->count == 0 || self->items[self->count - 1].start != start) {
            bytes +=
                start->json ? strlen(start->json) : cell->base.scenario.setup.count * sizeof(Point);
        }
        self->items[self->count++] = (Job){
            .number = self->next, .cell = cell, .start = start, .run = self->next - self->first};
        self->next += sweep->shards;
    }
    return ok;
}

void jobs_free(Jobs *self) {
    for (size_t i = 0; i < self->start_count; i++) {
        start_free(&self->starts[i]);
    }
    free(self->starts);
    free(self->items);
}
