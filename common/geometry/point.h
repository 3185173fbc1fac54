// Points of the plane, which double as vectors.
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double x, y;
} Point;

#define TAU 6.283185307179586

static inline Point point_add(Point a, Point b) { return (Point){a.x + b.x, a.y + b.y}; }
static inline Point point_sub(Point a, Point b) { return (Point){a.x - b.x, a.y - b.y}; }
static inline Point point_scale(Point a, double k) { return (Point){a.x * k, a.y * k}; }
static inline Point point_perp(Point a) { return (Point){-a.y, a.x}; }
static inline Point point_mirror(Point a) { return (Point){a.x, -a.y}; }
static inline double point_dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
static inline double point_cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
static inline double point_length(Point a) { return sqrt(point_dot(a, a)); }
static inline double point_distance(Point a, Point b) { return point_length(point_sub(a, b)); }
static inline Point point_unit(Point a) { return point_scale(a, 1 / point_length(a)); }
static inline Point point_at_angle(double angle) { return (Point){cos(angle), sin(angle)}; }
static inline bool point_equal(Point a, Point b) { return a.x == b.x && a.y == b.y; }
static inline bool point_finite(Point a) { return isfinite(a.x) && isfinite(a.y); }

static inline double point_distance_squared(Point a, Point b) {
    Point gap = point_sub(a, b);
    return point_dot(gap, gap);
}

static inline Point point_between(Point a, Point b, double fraction) {
    return point_add(a, point_scale(point_sub(b, a), fraction));
}

// The complex product: turns and scales `a` by `by`.
static inline Point point_rotate(Point a, Point by) {
    return (Point){a.x * by.x - a.y * by.y, a.x * by.y + a.y * by.x};
}

// Twice the signed area of the triangle: positive for a left turn.
static inline double point_turn(Point a, Point b, Point c) {
    return point_cross(point_sub(b, a), point_sub(c, a));
}

// Orders points along a direction that no lattice, ring or mirror is aligned with.
static inline double point_key(Point a) { return 0.8414709848 * a.x + 0.5403023059 * a.y; }

// Unlike fmin and fmax these compile to one instruction, at the price of not skipping NaN.
static inline double lesser(double a, double b) { return a < b ? a : b; }
static inline double greater(double a, double b) { return a > b ? a : b; }

// As qsort() wants it.
static inline int order_of(double a, double b) { return (a > b) - (a < b); }

typedef struct {
    Point low, high;
} Box;

static inline Box box_with(Box box, Point point) {
    return (Box){{lesser(box.low.x, point.x), lesser(box.low.y, point.y)},
                 {greater(box.high.x, point.x), greater(box.high.y, point.y)}};
}

// Needs at least one point.
static inline Box box_around(const Point *points, size_t count) {
    Box box = {points[0], points[0]};
    for (size_t i = 1; i < count; i++) {
        box = box_with(box, points[i]);
    }
    return box;
}

// The diagonal of the bounding box.
static inline double points_extent(const Point *points, size_t count) {
    Box box = box_around(points, count);
    return point_distance(box.low, box.high);
}

static inline Point points_centroid(const Point *points, size_t count) {
    Point sum = {0, 0};
    for (size_t i = 0; i < count; i++) {
        sum = point_add(sum, points[i]);
    }
    return point_scale(sum, 1 / (double)count);
}
