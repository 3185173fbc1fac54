// Records of one size, each kept once and known by its number.
#pragma once

#include <stddef.h>
#include <stdint.h>

// Give it its `size`, and leave the rest 0.
typedef struct {
    size_t size;
    unsigned char *records;
    uint32_t count;
    uint32_t *places; // numbers from 1, in a table that is at most half full
    size_t place_count;
} Pool;

void pool_free(Pool *self);

// The number of the record with these bytes, which is added if it is new.
uint32_t pool_add(Pool *self, const void *record);

static inline const void *pool_get(const Pool *self, uint32_t number) {
    return self->records + number * self->size;
}

// With room for the table to double.
static inline size_t pool_bytes(const Pool *self) {
    return self->count * (self->size + 4 * sizeof *self->places);
}
