// Andrew's monotone chain.
#include "common/geometry/hull.h"

#include <stdlib.h>

// Of a hull's length: one that is no wider is a line.
static const double FLAT = 1e-12;

static Point farthest_from(Point from, const Point *points, size_t count) {
    Point far = from;
    for (size_t i = 0; i < count; i++) {
        bool is_farther =
            point_distance_squared(points[i], from) > point_distance_squared(far, from);
        far = is_farther ? points[i] : far;
    }
    return far;
}

static int compare_points(const void *left, const void *right) {
    const Point *a = left;
    const Point *b = right;
    return a->x != b->x ? order_of(a->x, b->x) : order_of(a->y, b->y);
}

size_t hull_corners(Point *points, size_t count, Point *corners) {
    qsort(points, count, sizeof *points, compare_points);
    Point a = corners[1] = farthest_from(points[0], points, count);
    Point b = corners[0] = farthest_from(a, points, count);
    bool is_flat = true;
    for (size_t i = 0; i < count; i++) {
        is_flat &= fabs(point_turn(a, b, points[i])) <= FLAT * point_distance_squared(a, b);
    }
    if (is_flat) {
        return 2;
    }
    size_t size = 0;
    for (int upper = 0; upper < 2; upper++) {
        size_t first = size;
        for (size_t i = 0; i < count; i++) {
            Point next = points[upper ? count - 1 - i : i];
            while (size >= first + 2 &&
                   point_turn(corners[size - 2], corners[size - 1], next) <= 0) {
                size--;
            }
            corners[size++] = next;
        }
        size--; // the other half begins with it
    }
    return size;
}
