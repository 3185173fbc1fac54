// One robot's compute at n = 1,000 and 10,000, for every f and kind of configuration.
// Prints a JSON line for each, with the median microseconds.
#include "common/clock.h"
#include "common/memory.h"
#include "robotd/algorithm/conic/plan.h"
#include "scheduler/scenario/draw.h"
#include "scheduler/world/random.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SMALL = 1000, LARGE = 10000, SAMPLES = 101, SWARMS = 5 };

// On a pattern for f, at equal steps of its parameter.
static Point on_pattern(size_t faults, double t) {
    Point turned = point_at_angle(6 * t);
    Point points[] = {{0, 0},
                      {20 * t - 7, 12},
                      point_scale(turned, 20),
                      {30 * t - 12, 70 * (t - 0.4) * (t - 0.4) - 15},
                      {25 * turned.x, 16 * turned.y}};
    return points[faults - 1];
}

static void lay_out(const char *kind, size_t faults, size_t seed, Point *points, size_t count) {
    const Layout *layout = LAYOUTS;
    while (layout->name && strcmp(layout->name, kind) != 0) {
        layout++;
    }
    size_t off = strcmp(kind, "Type I") == 0 ? faults : strcmp(kind, "quasi-uniform") == 0;
    for (size_t i = 0; i < count; i++) {
        if (strcmp(kind, "grid") == 0) { // whole rectangles, so that both sizes have one symmetry
            size_t columns = count == SMALL ? 40 : 125;
            size_t row = i / columns;
            points[i] = (Point){(double)(i % columns), (double)row};
        } else if (layout->name) {
            points[i] = layout->place(seed, i, count);
        } else {
            points[i] = i < off ? LAYOUTS->place(seed, i, count)
                                : on_pattern(faults, (double)i / (double)count);
        }
    }
}

static double time_one_robot(size_t faults, const Point *points, size_t count, Random *random,
                             Scratch scratch) {
    Point *look = scratch_take(&scratch, count, sizeof *look);
    Frame frame = frame_make(points[random_below(random, count)], random_gaussian(random), 1);
    for (size_t i = 0; i < count; i++) {
        size_t slot = random_below(random, i + 1);
        look[i] = look[slot];
        look[slot] = frame_in(&frame, points[i]);
    }
    double began = clock_seconds();
    CONIC_ALGORITHM.decide(&(View){faults, look, count}, scratch);
    return 1e6 * (clock_seconds() - began);
}

static int compare_times(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void measure(const char *kind, size_t faults, Scratch scratch) {
    static const size_t COUNTS[] = {SMALL, LARGE};
    Point *points = scratch_take(&scratch, LARGE, sizeof *points);
    Random random = {1};
    double times[2][SWARMS * SAMPLES];
    for (size_t seed = 0; seed < SWARMS; seed++) {
        for (size_t size = 0; size < 2; size++) {
            lay_out(kind, faults, seed, points, COUNTS[size]);
            for (size_t i = 0; i < SAMPLES; i++) {
                times[size][seed * SAMPLES + i] =
                    time_one_robot(faults, points, COUNTS[size], &random, scratch);
            }
        }
    }
    size_t count = LENGTH_OF(times[0]);
    qsort(times[0], count, sizeof(double), compare_times);
    qsort(times[1], count, sizeof(double), compare_times);
    printf("{\"kind\":\"%s\",\"faults\":%zu,\"small_us\":%f,\"large_us\":%f}\n", kind, faults,
           times[0][count / 2], times[1][count / 2]);
}

int main(void) {
    static const char *const KINDS[] = {"uniform",  "Type I", "quasi-uniform", "terminal",
                                        "mirrored", "grid",   "ring"};
    Scratch scratch = scratch_new((size_t)2 * LARGE);
    for (size_t i = 0; i < LENGTH_OF(KINDS); i++) {
        for (size_t faults = 1; faults <= MAX_FAULTS; faults++) {
            measure(KINDS[i], faults, scratch);
        }
    }
    free(scratch.next);
    return EXIT_SUCCESS;
}
