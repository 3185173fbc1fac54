#include "scheduler/search/pool.h"

#include "common/memory.h"
#include "scheduler/world/random.h"

#include <string.h>

enum { FIRST_PLACES = 64 };

void pool_free(Pool *self) {
    free(self->records);
    free(self->places);
    *self = (Pool){.size = self->size};
}

static uint64_t hash_of(const unsigned char *bytes, size_t size) {
    uint64_t hash = 0;
    for (size_t at = 0; at < size; at += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, bytes + at, size - at < sizeof word ? size - at : sizeof word);
        hash = random_next(&(Random){hash ^ word});
    }
    return hash;
}

// The record's own, or the one that is free for it.
static uint32_t *place_of(const Pool *self, const void *record) {
    for (size_t at = (size_t)hash_of(record, self->size);; at++) {
        uint32_t *place = &self->places[at & (self->place_count - 1)];
        if (!*place || memcmp(pool_get(self, *place - 1), record, self->size) == 0) {
            return place;
        }
    }
}

static void add_places(Pool *self) {
    self->place_count = self->place_count ? 2 * self->place_count : FIRST_PLACES;
    free(self->places);
    self->places = allocate(self->place_count, sizeof *self->places);
    for (uint32_t i = 0; i < self->count; i++) {
        *place_of(self, pool_get(self, i)) = i + 1;
    }
}

uint32_t pool_add(Pool *self, const void *record) {
    if (self->count == self->place_count / 2) {
        add_places(self);
    }
    uint32_t *place = place_of(self, record);
    if (!*place) {
        self->records = grow(self->records, self->count, self->size);
        memcpy(self->records + self->count * self->size, record, self->size);
        *place = ++self->count;
    }
    return *place - 1;
}
