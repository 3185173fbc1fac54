// The robots, sorted by square cell, for finding those near a place without visiting the rest.
#pragma once

#include "common/geometry/point.h"

#include <stdint.h>

typedef struct {
    double reach;
    size_t count, bucket_count;
    double *xs, *ys;  // by bucket; cells share buckets
    uint32_t *robots; // whose they are
    uint32_t *starts; // of each bucket, and then the end of the last
} Neighbours;

// `self` is all zeros, or was last given as many positions. `reach` is above 0.
void neighbours_sort(Neighbours *self, const Point *positions, size_t count, double reach);
void neighbours_assign(Neighbours *self, const Neighbours *other);
void neighbours_free(Neighbours *self);

// Writes the robots within reach of `centre`, and returns how many. There must be room for
// all, and one more.
size_t neighbours_near(const Neighbours *self, Point centre, size_t *robots);
