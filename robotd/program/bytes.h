// A queue of bytes, added at the back and taken from the front.
#pragma once

#include <stddef.h>

typedef struct {
    char *memory;
    size_t start, end, capacity;
} Bytes;

static inline char *bytes_front(const Bytes *self) { return self->memory + self->start; }
static inline size_t bytes_size(const Bytes *self) { return self->end - self->start; }

// Room for `size` more at the back. Add what was used to `end`.
char *bytes_reserve(Bytes *self, size_t size);

void bytes_add(Bytes *self, const void *bytes, size_t size);

void bytes_free(Bytes *self);
