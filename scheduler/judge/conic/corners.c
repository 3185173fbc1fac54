#include "scheduler/judge/conic/corners.h"

#include "scheduler/judge/conic/tolerance.h"

#include <string.h>

// The triangles of n corners are the first TRIANGLES_AMONG[n].
static const size_t TRIANGLES[][3] = {{0, 1, 2}, {0, 1, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 4},
                                      {0, 2, 4}, {1, 2, 4}, {0, 3, 4}, {1, 3, 4}, {2, 3, 4}};
static const size_t TRIANGLES_AMONG[MAX_FAULTS + 1] = {[3] = 1, [4] = 4, [5] = 10};

Corners corners_of(const Point *points, size_t count) {
    Corners self = {.count = count};
    Point centre = points_centroid(points, count);
    double reach = 0;
    for (size_t i = 0; i < count; i++) {
        reach = greater(reach, point_distance_squared(points[i], centre));
    }
    double scale = reach > 0 ? 1 / sqrt(reach) : 0;
    for (size_t i = 0; i < count; i++) {
        self.at[i] = point_scale(point_sub(points[i], centre), scale);
    }
    return self;
}

// Signed, and doubled.
static double area(const Corners *self, size_t a, size_t b, size_t c) {
    return point_turn(self->at[a], self->at[b], self->at[c]);
}

static double square(const Corners *self, size_t a, size_t b) {
    return point_distance_squared(self->at[a], self->at[b]);
}

static double longest_square(const Corners *self, const size_t *t) {
    return greater(square(self, t[0], t[1]),
                   greater(square(self, t[1], t[2]), square(self, t[2], t[0])));
}

// The corner that is farthest from those already picked. A slight lean to one side breaks ties.
static size_t farthest_from(const Corners *self, const size_t *picked, size_t count) {
    size_t farthest = 0;
    double most = -1;
    for (size_t i = 0; i < self->count; i++) {
        double room = count ? INFINITY : 1;
        for (size_t j = 0; j < count; j++) {
            room = lesser(room, square(self, i, picked[j]));
        }
        room *= 1 + LEAN * point_key(self->at[i]);
        farthest = room > most ? i : farthest;
        most = greater(room, most);
    }
    return farthest;
}

// From the circle through (0, 0), (1, 0) and c: the power of the point, over the diameter.
static double distance_from_circle(Point c, Point point) {
    double sides = point_length(c) * point_distance(c, (Point){1, 0});
    return fabs(c.y * (point_dot(point, point) - point.x) - point.y * (point_dot(c, c) - c.x)) /
           sides;
}

Shape corners_simple_shape(const Corners *self) {
    size_t base[3];
    for (size_t i = 0; i < 3; i++) {
        base[i] = farthest_from(self, base, i);
    }
    // Along the long chord, where a thin figure keeps its digits.
    Frame chord = frame_make(self->at[base[0]], point_sub(self->at[base[1]], self->at[base[0]]), 1);
    Point third = frame_in(&chord, self->at[base[2]]);
    double off_line = 0;
    double off_circle = 0;
    for (size_t i = 0; i < self->count; i++) {
        Point point = frame_in(&chord, self->at[i]);
        off_line = greater(off_line, fabs(point.y));
        off_circle = greater(off_circle, distance_from_circle(third, point));
    }
    if (off_line > EXACT_SHAPE && off_circle <= EXACT_SHAPE) {
        return SHAPE_CIRCLE;
    }
    return off_line <= FLAT_ROW / 2 ? SHAPE_LINE : SHAPE_COUNT;
}

bool corners_find_row(const Corners *self, double flatness, size_t row[3]) {
    for (size_t i = 0; i < TRIANGLES_AMONG[self->count]; i++) {
        const size_t *t = TRIANGLES[i];
        if (fabs(area(self, t[0], t[1], t[2])) <= flatness * longest_square(self, t)) {
            memcpy(row, t, sizeof *TRIANGLES);
            return true;
        }
    }
    return false;
}

bool corners_find_inner(const Corners *self, size_t *inner) {
    for (size_t i = 0; i < TRIANGLES_AMONG[self->count]; i++) {
        const size_t *t = TRIANGLES[i];
        for (*inner = 0; *inner < self->count; ++*inner) {
            double first = area(self, *inner, t[0], t[1]);
            if (first * area(self, *inner, t[1], t[2]) > 0 &&
                first * area(self, *inner, t[2], t[0]) > 0) {
                return true;
            }
        }
    }
    return false;
}

// A diagonal that the other cuts into the parts s and t.
typedef struct {
    Point mean;  // along it, of length sqrt(s t)
    double skew; // (t - s) / sqrt(s t)
} Diagonal;

static Diagonal diagonal(const Corners *self, size_t from, size_t to, size_t c, size_t d) {
    double s = fabs(area(self, from, c, d));
    double t = fabs(area(self, to, c, d));
    double mean = sqrt(s * t);
    return (Diagonal){.mean = point_scale(point_sub(self->at[to], self->at[from]), mean / (s + t)),
                      .skew = (t - s) / mean};
}

// With the diagonals' means as units, the two parabolas are (x ± y)² + skew x + skew' y = 1.
bool corners_are_parallelogram(const Corners *self) {
    size_t opposite = 1;
    size_t c = 2;
    size_t d = 3;
    while (opposite < 3 && area(self, 0, opposite, c) * area(self, 0, opposite, d) > 0) {
        opposite++;
        c = opposite % 3 + 1;
        d = c % 3 + 1;
    }
    Diagonal u = diagonal(self, 0, opposite, c, d);
    Diagonal v = diagonal(self, c, d, 0, opposite);
    double cell = point_cross(u.mean, v.mean);
    double latus_rectum = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
        double axis = point_length(point_add(u.mean, point_scale(v.mean, sign)));
        latus_rectum = greater(latus_rectum,
                               fabs(u.skew + sign * v.skew) * cell * cell / (axis * axis * axis));
    }
    double largest = 0;
    double longest = 0;
    for (size_t i = 0; i < TRIANGLES_AMONG[4]; i++) {
        const size_t *t = TRIANGLES[i];
        largest = greater(largest, fabs(area(self, t[0], t[1], t[2])));
        longest = greater(longest, longest_square(self, t));
    }
    return latus_rectum <= FLAT_ROW * largest / sqrt(longest);
}

// The squared slope of the conic's equation at corner a, on one scale for all five.
static double steepness_at(const Corners *self, size_t a) {
    size_t b = (a + 1) % 5;
    size_t c = (a + 2) % 5;
    size_t d = (a + 3) % 5;
    size_t e = (a + 4) % 5;
    double by_b = area(self, a, c, d) * area(self, e, a, c) * area(self, e, b, d);
    double by_c = area(self, a, b, d) * area(self, e, a, b) * area(self, e, c, d);
    return point_distance_squared(point_scale(point_sub(self->at[b], self->at[a]), by_b),
                                  point_scale(point_sub(self->at[c], self->at[a]), by_c));
}

bool corners_are_two_rows(const Corners *self, size_t row[3]) {
    double least[2] = {INFINITY, INFINITY};
    double most = 0;
    for (size_t i = 0; i < TRIANGLES_AMONG[5]; i++) {
        const size_t *t = TRIANGLES[i];
        double twice = area(self, t[0], t[1], t[2]);
        // The squared sine of its widest angle.
        double bend =
            twice * twice * longest_square(self, t) /
            (square(self, t[0], t[1]) * square(self, t[1], t[2]) * square(self, t[2], t[0]));
        if (bend < least[0]) {
            memcpy(row, t, sizeof *TRIANGLES);
        }
        least[1] = lesser(least[1], greater(least[0], bend));
        least[0] = lesser(least[0], bend);
        most = greater(most, bend);
    }
    double gentlest = INFINITY;
    double steepest = 0;
    for (size_t i = 0; i < 5; i++) {
        double steepness = steepness_at(self, i);
        gentlest = lesser(gentlest, steepness);
        steepest = greater(steepest, steepness);
    }
    return least[1] < BENT_ROWS * BENT_ROWS * most || gentlest < CROSSING * CROSSING * steepest;
}
