// A growing set of numbered points, for finding those that are at a place but for rounding.
#pragma once

#include "common/geometry/point.h"

#include <stdint.h>

typedef struct {
    Point point;
    uint32_t item;
    uint32_t next; // the entry before it in its bucket, from 1
} GridEntry;

typedef struct {
    double reach;
    uint32_t *buckets; // each one's last entry, from 1
    size_t bucket_count;
    GridEntry *entries;
    size_t count, capacity;
} Grid;

// `reach` is above 0.
Grid grid_new(double reach, size_t capacity);
void grid_free(Grid *self);

void grid_add(Grid *self, Point point, size_t item);

// Writes the items within the grid's reach of `centre`, in no order; returns how many.
size_t grid_near(const Grid *self, Point centre, size_t *items);
