// Four robots p, q, r and s span a pencil of conics, among them three pairs of lines. Two more, a
// and b, share a member if the pairs' equations are in the same proportion at both. Those equations
// are products of triangles' areas, and proportions need no more digits than a float has.
#include "robotd/algorithm/conic/six_on_conic.h"

#include "common/geometry/lanes.h"
#include "common/geometry/tolerance.h"

#include <string.h>

// Indices rise from a to s, so a and b always have a lane, and p is at least 2.
enum { SIX = 6, MOST_PENCILS = 56 }; // for one p: 8 choose 3
_Static_assert(MAX_SAMPLE - 4 <= LANES, "a lane for each robot that can be a or b");

typedef float Floats __attribute__((vector_size(LANES * sizeof(float)), aligned(sizeof(float))));
typedef int32_t Bits __attribute__((vector_size(sizeof(Floats)), aligned(sizeof(float))));

// Twice the area of the triangle of robots i < j and each lane's, and one over its square.
typedef struct {
    Floats of[MAX_SAMPLE][MAX_SAMPLE], over[MAX_SAMPLE][MAX_SAMPLE];
} Areas;

// The pencils that begin with one p, and for each a number that tells each lane's member.
typedef struct {
    Floats members[MOST_PENCILS];
    unsigned robots[MOST_PENCILS];
    size_t count;
    int32_t shared[LANES][LANES]; // whether each lane is with robot b on a member of any
} Pencils;

// Returns whether any triangle is as small as those of a row.
VECTORISED static bool measure_areas(const Point *sample, size_t count, Areas *areas) {
    const Bits robots = {0, 1, 2, 3, 4, 5, 6, 7};
    Bits small = {0};
    double x[LANES];
    double y[LANES];
    for (size_t lane = 0; lane < LANES; lane++) {
        x[lane] = sample[lane < count ? lane : 0].x;
        y[lane] = sample[lane < count ? lane : 0].y;
    }
    for (size_t i = 1; i < count; i++) {
        Point from = sample[i];
        for (size_t j = i + 1; j < count; j++) {
            Point side = point_sub(sample[j], from);
#pragma omp simd simdlen(LANES)
            for (size_t lane = 0; lane < LANES; lane++) {
                areas->of[i][j][lane] =
                    (float)(side.x * (y[lane] - from.y) - side.y * (x[lane] - from.x));
            }
            Floats square = areas->of[i][j] * areas->of[i][j];
            areas->over[i][j] = 1 / square;
            small |= (square <= (float)(AREA_SLACK * AREA_SLACK)) & (robots < (int32_t)i);
        }
    }
    int32_t any = 0;
    for (size_t lane = 0; lane < LANES; lane++) {
        any |= small[lane];
    }
    return any != 0;
}

// With all three pairs in it, the number still tells members apart when two robots are close.
// Inlined for each p, which keeps `shared` in registers.
__attribute__((always_inline)) static inline void
list_pencils(const Areas *restrict areas, size_t p, size_t count, Pencils *restrict pencils) {
    Bits shared[LANES] = {{0}};
    size_t at = 0;
    for (size_t q = p + 1; q + 2 < count; q++) {
        for (size_t r = q + 1; r + 1 < count; r++) {
            Floats common = areas->of[p][q] * areas->of[q][r] * areas->over[p][r];
            for (size_t s = r + 1; s < count; s++, at++) {
                Floats member = common * (areas->of[p][s] * areas->of[r][s] * areas->over[q][s]);
                Floats slack = (Floats)((Bits)member & INT32_MAX) * (float)SAME_CONIC;
                pencils->members[at] = member;
                pencils->robots[at] = 1U << q | 1U << r | 1U << s;
#pragma GCC unroll 8
                for (size_t b = 1; b < p; b++) {
                    shared[b] |= (Floats)((Bits)(member - member[b]) & INT32_MAX) < slack;
                }
            }
        }
    }
    pencils->count = at;
    for (size_t b = 1; b < p; b++) {
        memcpy(pencils->shared[b], &shared[b], sizeof(Bits));
    }
}

static size_t list_matches(const Pencils *pencils, size_t p, Subset *found) {
    size_t count = 0;
    for (size_t b = 1; b < p; b++) {
        for (size_t a = 0; a < b; a++) {
            size_t tried = pencils->shared[b][a] ? pencils->count : 0;
            unsigned robots = 1U << p | 1U << a | 1U << b;
            for (size_t i = 0; i < tried; i++) {
                float member = pencils->members[i][a];
                if (fabsf(member - pencils->members[i][b]) < fabsf(member) * (float)SAME_CONIC) {
                    found[count++] = (Subset)(pencils->robots[i] | robots);
                }
            }
        }
    }
    return count;
}

VECTORISED static size_t find_conics(const Areas *areas, size_t count, Subset *found) {
    Pencils pencils; // not cleared: that would cost as much as the sieving
    size_t conics = 0;
#pragma GCC unroll 8
    for (size_t p = 2; p + 3 < MAX_SAMPLE; p++) {
        list_pencils(areas, p, count, &pencils);
        conics += list_matches(&pencils, p, found + conics);
    }
    return conics;
}

static bool is_flat(Point a, Point b, Point c) {
    double perimeter = point_distance(a, b) + point_distance(b, c) + point_distance(c, a);
    return fabs(point_turn(a, b, c)) <= ON_PATTERN * perimeter;
}

// In a row the areas are rounding errors, and their proportions mean nothing.
static size_t find_rows(const Point *sample, size_t count, const Areas *areas, Subset *found) {
    size_t rows = 0;
    for (size_t b = 1; b + 4 < count; b++) {
        for (size_t a = 0; a < b; a++) {
            unsigned row = 1U << a | 1U << b;
            size_t missing = SIX - 2;
            for (size_t c = b + 1; missing > 0 && c + missing <= count; c++) {
                if (fabsf(areas->of[b][c][a]) <= (float)AREA_SLACK &&
                    is_flat(sample[a], sample[b], sample[c])) {
                    row |= 1U << c;
                    missing--;
                }
            }
            found[rows] = (Subset)row;
            rows += missing == 0;
        }
    }
    return rows;
}

size_t sets_of_six(const Point *sample, size_t count, Subset found[MAX_SUBSETS]) {
    Areas areas;
    size_t rows =
        measure_areas(sample, count, &areas) ? find_rows(sample, count, &areas, found) : 0;
    return rows + find_conics(&areas, count, found + rows);
}

// Six points are on a conic if the areas of the first four triangles have the same product as
// those of the last four.
enum { TRIANGLES = 8 };
static const int CORNERS[TRIANGLES][3] = {{2, 3, 0}, {4, 5, 0}, {2, 4, 1}, {3, 5, 1},
                                          {2, 3, 1}, {4, 5, 1}, {2, 4, 0}, {3, 5, 0}};

// The squared gradient of the products' difference, given its slope in each area.
static double steepness_of(const Point *points, const double weights[TRIANGLES]) {
    Point slopes[SIX] = {{0, 0}};
#pragma GCC unroll 8
    for (size_t t = 0; t < TRIANGLES; t++) {
        for (size_t i = 0; i < 3; i++) {
            Point side =
                point_sub(points[CORNERS[t][(i + 1) % 3]], points[CORNERS[t][(i + 2) % 3]]);
            slopes[CORNERS[t][i]] = point_add(slopes[CORNERS[t][i]], point_scale(side, weights[t]));
        }
    }
    double steepness = 0;
    for (size_t i = 0; i < SIX; i++) {
        steepness += point_dot(slopes[i], slopes[i]);
    }
    return steepness;
}

bool six_near_conic(const Point points[6]) {
    bool row = true;
    for (size_t i = 2; row && i < SIX; i++) {
        row = fabs(point_turn(points[0], points[1], points[i])) <= AREA_SLACK;
    }
    double areas[TRIANGLES];
    double weights[TRIANGLES];
    double total = 0;
#pragma GCC unroll 8
    for (size_t t = 0; t < TRIANGLES; t++) {
        areas[t] = point_turn(points[CORNERS[t][0]], points[CORNERS[t][1]], points[CORNERS[t][2]]);
    }
#pragma GCC unroll 8
    for (size_t t = 0; t < TRIANGLES; t++) {
        weights[t] = (t < TRIANGLES / 2 ? 1 : -1) * areas[t ^ 1] * (areas[t ^ 2] * areas[t ^ 3]);
        total += fabs(weights[t]);
    }
    double gap =
        areas[0] * areas[1] * areas[2] * areas[3] - areas[4] * areas[5] * areas[6] * areas[7];
    double allowed = SIX * ON_PATTERN * ON_PATTERN;
    // In the unit disc a triangle's squared sides add up to 9 at most, which gives a cheap bound.
    return row || (gap * gap <= allowed * 9 * total * total &&
                   gap * gap <= allowed * steepness_of(points, weights));
}
