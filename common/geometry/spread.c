// A point's room is its squared distance from the nearest pick, and the roomiest is picked next.
#include "common/geometry/spread.h"

#include "common/geometry/lanes.h"
#include "common/geometry/tolerance.h"

#include <string.h>

enum { FEW = 2 * LANES };
// The most that single precision does to a distance, for coordinates up to 10.
static const double SKETCH_ERROR = 1.1e-5;

// Uniform points and lattices are full of equal distances. This slight tilt breaks the ties.
static inline double tilt(Point point) { return 1 + TIE_BREAK * point_key(point); }

// For a handful of points, where vectors are slower. One pass updates the rooms and finds the next.
static void spread_few(const Point *points, size_t count, size_t wanted, Point *picked) {
    struct {
        Point point;
        double tilt, room;
    } left[FEW];
    size_t best = 0;
    for (size_t i = 0; i < count; i++) {
        left[i].point = points[i];
        left[i].tilt = tilt(points[i]);
        left[i].room = INFINITY;
        best = left[i].tilt > left[best].tilt ? i : best;
    }
    for (size_t taken = 0; taken < wanted; taken++) {
        Point last = picked[taken] = left[best].point;
        left[best] = left[--count];
        double most = -1;
        best = 0;
        for (size_t i = 0; i < count; i++) {
            double room =
                lesser(point_distance_squared(left[i].point, last) * left[i].tilt, left[i].room);
            left[i].room = room;
            best = room > most ? i : best;
            most = greater(room, most);
        }
    }
}

// The points in single precision, which is enough to rule out all but a few from each pick.
typedef struct {
    float *x, *y, *tilts, *room;
    size_t count;       // whole strides, filled up with points that have no room
    float most[STRIDE]; // of the values last written, for each place in a stride
} Sketch;

static inline float larger(float a, float b) { return a > b ? a : b; }

static inline Sketch sketch_of(const Point *points, size_t count, Scratch *scratch) {
    size_t padded = (count + STRIDE - 1) / STRIDE * STRIDE;
    float *all = scratch_take(scratch, 4 * padded, sizeof *all);
    Sketch sketch = {.x = all,
                     .y = all + padded,
                     .tilts = all + 2 * padded,
                     .room = all + 3 * padded,
                     .count = padded};
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        sketch.x[i] = (float)points[i].x;
        sketch.y[i] = (float)points[i].y;
        sketch.tilts[i] = (float)tilt(points[i]);
    }
    for (size_t i = count; i < padded; i++) {
        sketch.x[i] = sketch.y[i] = sketch.tilts[i] = 0;
    }
    for (size_t first = 0; first < padded; first += STRIDE) {
#pragma omp simd
        for (size_t lane = 0; lane < STRIDE; lane++) {
            sketch.room[first + lane] = INFINITY;
            sketch.most[lane] = larger(sketch.tilts[first + lane], sketch.most[lane]);
        }
    }
    return sketch;
}

static inline void sketch_add_pick(Sketch *sketch, Point pick) {
    const float *restrict x = sketch->x;
    const float *restrict y = sketch->y;
    const float *restrict tilts = sketch->tilts;
    float *restrict room = sketch->room;
    float most[STRIDE] = {0};
    for (size_t first = 0; first < sketch->count; first += STRIDE) {
#pragma omp simd
        for (size_t lane = 0; lane < STRIDE; lane++) {
            size_t i = first + lane;
            float across = x[i] - (float)pick.x;
            float up = y[i] - (float)pick.y;
            float own = (across * across + up * up) * tilts[i];
            room[i] = own < room[i] ? own : room[i];
            most[lane] = larger(room[i], most[lane]);
        }
    }
    memcpy(sketch->most, most, sizeof most);
}

// No point whose sketched room is less than this can be the roomiest.
static inline float least_in_question(const Sketch *sketch) {
    float most = 0;
#pragma omp simd reduction(max : most)
    for (size_t lane = 0; lane < STRIDE; lane++) {
        most = larger(sketch->most[lane], most);
    }
    double distance = greater(sqrtf(most) - 2 * SKETCH_ERROR, 0);
    return (float)(distance * distance);
}

// Before the first pick, the tilt alone decides.
static inline double room_of(Point point, const Point *picked, size_t taken) {
    double room = taken ? INFINITY : 1;
    for (size_t i = 0; i < taken; i++) {
        room = lesser(point_distance_squared(point, picked[i]), room);
    }
    return room * tilt(point);
}

static inline Point roomiest(const Sketch *sketch, const Point *points, size_t count,
                             const Point *picked, size_t taken) {
    const float *sketched = taken ? sketch->room : sketch->tilts;
    float least = least_in_question(sketch);
    size_t best = 0;
    double most = -1;
    for (size_t lane = 0; lane < STRIDE; lane++) {
        for (size_t i = lane; sketch->most[lane] >= least && i < count; i += STRIDE) {
            if (sketched[i] >= least) {
                double room = room_of(points[i], picked, taken);
                best = room > most ? i : best;
                most = greater(room, most);
            }
        }
    }
    return points[best];
}

VECTORISED size_t spread_out(const Point *points, size_t count, size_t wanted, Point *picked,
                             Scratch scratch) {
    wanted = wanted < count ? wanted : count;
    if (count <= FEW) {
        spread_few(points, count, wanted, picked);
        return wanted;
    }
    Sketch sketch = sketch_of(points, count, &scratch);
    for (size_t taken = 0; taken < wanted; taken++) {
        if (taken > 0) {
            sketch_add_pick(&sketch, picked[taken - 1]);
        }
        picked[taken] = roomiest(&sketch, points, count, picked, taken);
    }
    return wanted;
}
