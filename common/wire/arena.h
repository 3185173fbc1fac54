// Memory for unpacking one message. Running out makes the unpacking fail, which also bounds what a
// hostile message can cost.
#pragma once

#include <stddef.h>
#include <stdint.h>

// Where a decoded call lives, until the next one. It grows to fit, then allocates no more.
typedef struct {
    uint8_t *bytes;
    size_t size, used;
} CallBuffer;

static inline void *arena_take(void *context, size_t size) {
    CallBuffer *buffer = context;
    size = (size + 15) & ~(size_t)15;
    if (size > buffer->size - buffer->used) {
        return NULL;
    }
    buffer->used += size;
    return buffer->bytes + buffer->used - size;
}

static inline void arena_give_back(void *context, void *pointer) {
    (void)context;
    (void)pointer;
}
