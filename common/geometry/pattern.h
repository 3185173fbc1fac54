// The pattern that a few robots fix (Lemma 6), or why they fix none.
#pragma once

#include "common/geometry/conic.h"

typedef enum {
    PATTERN_FOUND,
    PATTERN_REPEATED_POINT,
    PATTERN_THREE_IN_A_ROW,
    PATTERN_NOT_CONVEX,
    PATTERN_PARALLELOGRAM
} PatternStatus;

// The pattern through two to five points, given in the order of spread_out(): their line or circle
// if they have one, else the wider parabola through four, or the conic through five.
// Of a kite's two equal parabolas, the choice depends on the coordinates.
PatternStatus pattern_through(const Point *points, size_t count, Conic *pattern);

// Whether two triples of the points are all but straight, beside the others. `row` gets the
// straightest triple in any case.
bool two_rows_among(const Point *points, size_t count, size_t row[3]);

// Finds a point that lies strictly inside a triangle of the others.
bool point_inside_others(const Point *points, size_t count, size_t *inner);
