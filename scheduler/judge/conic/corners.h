// What two to five crashed robots are, as a figure. It is all told from the areas of their
// triangles, and no curve is fitted, so that the judge cannot share a mistake with the robots.
#pragma once

#include "common/geometry/conic.h"

typedef struct {
    Point at[MAX_FAULTS]; // moved and scaled to about unit size
    size_t count;
} Corners;

Corners corners_of(const Point *points, size_t count);

// SHAPE_LINE or SHAPE_CIRCLE if one holds them all, or else SHAPE_COUNT.
Shape corners_simple_shape(const Corners *self);

// Finds three whose height over their longest side is at most `flatness`.
bool corners_find_row(const Corners *self, double flatness, size_t row[3]);

// Finds one that is strictly inside a triangle of the others.
bool corners_find_inner(const Corners *self, size_t *inner);

// Of four that are convex: whether their wider parabola is as good as two parallel lines.
bool corners_are_parallelogram(const Corners *self);

// Of five: whether their conic is as good as two lines. `row` gets the straightest three.
bool corners_are_two_rows(const Corners *self, size_t row[3]);
