// Each test is a polynomial in the areas of triangles that vanishes when the points share a
// pattern, held against a bound on what moving them by ON_PATTERN could do to it.
#include "robotd/algorithm/conic/subsets.h"

#include "common/geometry/tolerance.h"
#include "robotd/algorithm/conic/six_on_conic.h"

typedef struct {
    const Point *points;
    size_t count;
    double area[MAX_SAMPLE][MAX_SAMPLE][MAX_SAMPLE]; // for rising indices
} Sieve;

static bool may_be_line(const Sieve *sieve, const size_t *at) {
    return fabs(sieve->area[at[0]][at[1]][at[2]]) <= AREA_SLACK;
}

static bool may_be_circle(const Sieve *sieve, const size_t *at) {
    const Point *p = sieve->points;
    double lifted = point_dot(p[at[0]], p[at[0]]) * sieve->area[at[1]][at[2]][at[3]] -
                    point_dot(p[at[1]], p[at[1]]) * sieve->area[at[0]][at[2]][at[3]] +
                    point_dot(p[at[2]], p[at[2]]) * sieve->area[at[0]][at[1]][at[3]] -
                    point_dot(p[at[3]], p[at[3]]) * sieve->area[at[0]][at[1]][at[2]];
    return fabs(lifted) <= 8 * AREA_SLACK;
}

// The conic through the five must be a parabola or a circle. Its quadratic part decides, as a
// trace and a skew: the two are equally long for a parabola, and a circle has no skew.
static bool may_be_parabola(const Sieve *sieve, const size_t *at) {
    const Point *p = sieve->points;
    double areas[4] = {sieve->area[at[0]][at[1]][at[4]], sieve->area[at[2]][at[3]][at[4]],
                       sieve->area[at[0]][at[2]][at[4]], sieve->area[at[1]][at[3]][at[4]]};
    Point ab = point_scale(point_sub(p[at[1]], p[at[0]]), areas[2] * areas[3]);
    Point ac = point_scale(point_sub(p[at[2]], p[at[0]]), areas[0] * areas[1]);
    Point cd = point_sub(p[at[3]], p[at[2]]);
    Point bd = point_sub(p[at[3]], p[at[1]]);
    double trace = fabs(point_dot(ab, cd) - point_dot(ac, bd));
    double skew = point_distance(point_rotate(ab, cd), point_rotate(ac, bd));
    double sum = fabs(areas[0]) + fabs(areas[1]) + fabs(areas[2]) + fabs(areas[3]);
    double gap = lesser(skew, fabs(skew - trace));
    // Short of a row, it must also be small beside its terms: in a tight cluster everything is
    // small.
    return gap <= 12 * AREA_SLACK * (sum + AREA_SLACK) &&
           (sum <= 4 * AREA_SLACK || gap <= SAME_CONIC * point_length(point_rotate(ab, cd)));
}

// Steps to the next rising `size` indices below `count`.
static bool next_combination(size_t *at, size_t size, size_t count) {
    size_t i = size;
    while (i > 0 && at[i - 1] == count - size + i - 1) {
        i--;
    }
    if (i == 0) {
        return false;
    }
    for (at[i - 1]++; i < size; i++) {
        at[i] = at[i - 1] + 1;
    }
    return true;
}

size_t promising_subsets(const Configuration *configuration, Subset found[MAX_SUBSETS]) {
    static bool (*const TESTS[])(const Sieve *,
                                 const size_t *) = {[LINE_POINTS] = may_be_line,
                                                    [CIRCLE_POINTS] = may_be_circle,
                                                    [PARABOLA_POINTS] = may_be_parabola};
    size_t faults = configuration->faults;
    assert(faults >= LINE_POINTS && faults <= MAX_FAULTS);
    if (configuration->sample_count <= faults) {
        return 0;
    }
    if (faults == CONIC_POINTS) {
        return sets_of_six(configuration->sample, configuration->sample_count, found);
    }
    Sieve sieve; // not cleared: that would cost as much as the sieving
    sieve.points = configuration->sample;
    sieve.count = configuration->sample_count;
    for (size_t i = 0; i < sieve.count; i++) {
        for (size_t j = i + 1; j < sieve.count; j++) {
            for (size_t k = j + 1; k < sieve.count; k++) {
                sieve.area[i][j][k] = point_turn(sieve.points[i], sieve.points[j], sieve.points[k]);
            }
        }
    }
    size_t count = 0;
    size_t at[MAX_FAULTS] = {0, 1, 2, 3, 4};
    do {
        if (TESTS[faults](&sieve, at)) {
            unsigned subset = 0;
            for (size_t i = 0; i <= faults; i++) {
                subset |= 1U << at[i];
            }
            found[count++] = (Subset)subset;
        }
    } while (next_combination(at, faults + 1, sieve.count));
    return count;
}
