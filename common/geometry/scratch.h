// Working memory that the caller owns, so that pure code allocates nothing.
// Pass it by value: whatever a function takes is free again when it returns.
#pragma once

#include <assert.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    unsigned char *next;
    size_t left;
} Scratch;

// Enough for any function here, or any algorithm, that is given `points` points.
static inline size_t scratch_size_for(size_t points) { return 112 * points + 1024; }

// Aligned, since a vector that straddles two cache lines costs as much as two.
static inline void *scratch_take(Scratch *scratch, size_t count, size_t size) {
    size_t padding = -(uintptr_t)scratch->next % 32;
    size_t bytes = padding + count * size;
    assert(bytes <= scratch->left);
    void *taken = scratch->next + padding;
    scratch->next += bytes;
    scratch->left -= bytes;
    return taken;
}
