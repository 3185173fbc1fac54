#include "robotd/program/bytes.h"

#include "common/memory.h"

#include <string.h>

char *bytes_reserve(Bytes *self, size_t size) {
    size_t held = bytes_size(self);
    if (self->start > 0 && self->start >= held) {
        memmove(self->memory, bytes_front(self), held);
        self->start = 0;
        self->end = held;
    }
    if (self->end + size > self->capacity) {
        self->capacity = 2 * self->end + size;
        self->memory = required(realloc(self->memory, self->capacity));
    }
    return self->memory + self->end;
}

void bytes_add(Bytes *self, const void *bytes, size_t size) {
    if (size > 0) {
        memcpy(bytes_reserve(self, size), bytes, size);
        self->end += size;
    }
}

void bytes_free(Bytes *self) {
    free(self->memory);
    *self = (Bytes){0};
}
