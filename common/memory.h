// Allocation that cannot fail: inputs are bounded, so running out ends the program with status 3.
#pragma once

#include "common/error.h"
#include "common/geometry/scratch.h"

#include <stdio.h>
#include <stdlib.h>

#define LENGTH_OF(array) (sizeof(array) / sizeof((array)[0]))

// Calls the function. If memory runs out in it, the program does not end: the function is left at
// once, with all that it holds, and this gives false.
bool memory_guard(void (*function)(void *context, const void *input), void *context,
                  const void *input);

// Returns `pointer` unless it is NULL.
__attribute__((returns_nonnull)) void *required(void *pointer);

// Zeroed.
__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size);

// Makes room for item number `count`, given an array that was only ever grown by this function.
__attribute__((returns_nonnull)) void *grow(void *items, size_t count, size_t size);

// NULL if there are none.
void *copy_items(const void *items, size_t count, size_t size);

char *copy_text(const char *text); // NULL for NULL
PRINTF_LIKE(1) __attribute__((returns_nonnull)) char *format_text(const char *format, ...);

// Text that is written piece by piece, to the file that opening gives. It must not be moved.
typedef struct {
    FILE *file;
    char *text;
    size_t size;
} Draft;

__attribute__((returns_nonnull)) FILE *draft_open(Draft *self);
// The caller frees the text.
__attribute__((returns_nonnull)) char *draft_close(Draft *self);

// Free its `next` when done.
Scratch scratch_new(size_t points);
