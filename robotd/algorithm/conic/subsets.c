// Each test is a polynomial in the areas of triangles that vanishes when the points share a
// pattern, held against a bound on what moving them by ON_PATTERN could do to it.
#include "robotd/algorithm/conic/subsets.h"

#include "common/geometry/tolerance.h"

// Within the unit disc, moving three corners by ON_PATTERN changes twice their area by less.
static const double AREA_SLACK = 6 * ON_PATTERN;

typedef struct {
    const Point *points;
    size_t count;
    double area[MAX_SAMPLE][MAX_SAMPLE][MAX_SAMPLE]; // for rising indices
    Subset *found;
    size_t found_count;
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
    return lesser(skew, fabs(skew - trace)) <= 12 * AREA_SLACK * (sum + AREA_SLACK);
}

// How far a product of four areas could be from its value.
static double product_slack(double a, double b, double c, double d) {
    double first = (fabs(a) + AREA_SLACK) * (fabs(b) + AREA_SLACK);
    double second = (fabs(c) + AREA_SLACK) * (fabs(d) + AREA_SLACK);
    return first * second - fabs(a * b * c * d);
}

// Two pairs of lines through four robots span all conics through them. A fifth and a sixth robot
// share one if they divide those pairs in the same ratio.
static inline void sieve_pencil(Sieve *sieve, size_t a, size_t b, size_t c, size_t d) {
    const double *ab = sieve->area[a][b];
    const double *cd = sieve->area[c][d];
    const double *ac = sieve->area[a][c];
    const double *bd = sieve->area[b][d];
    for (size_t e = d + 1; e + 1 < sieve->count; e++) {
        double first = ab[e] * cd[e];
        double second = ac[e] * bd[e];
        for (size_t f = e + 1; f < sieve->count; f++) {
            double gap = fabs(first * ac[f] * bd[f] - second * ab[f] * cd[f]);
            // No doubled area exceeds 2.6, which gives the first, cheaper bound.
            if (gap <= 150 * AREA_SLACK && gap <= product_slack(ab[e], cd[e], ac[f], bd[f]) +
                                                      product_slack(ac[e], bd[e], ab[f], cd[f])) {
                sieve->found[sieve->found_count++] =
                    (Subset)(1U << a | 1U << b | 1U << c | 1U << d | 1U << e | 1U << f);
            }
        }
    }
}

// The hot case, so it has plain loops of its own.
static void sieve_conics(Sieve *sieve) {
    for (size_t a = 0; a + 5 < sieve->count; a++) {
        for (size_t b = a + 1; b + 4 < sieve->count; b++) {
            for (size_t c = b + 1; c + 3 < sieve->count; c++) {
                for (size_t d = c + 1; d + 2 < sieve->count; d++) {
                    sieve_pencil(sieve, a, b, c, d);
                }
            }
        }
    }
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
    Sieve sieve; // not cleared: that would cost as much as the sieving
    sieve.points = configuration->sample;
    sieve.count = configuration->sample_count;
    sieve.found = found;
    sieve.found_count = 0;
    for (size_t i = 0; i < sieve.count; i++) {
        for (size_t j = i + 1; j < sieve.count; j++) {
            for (size_t k = j + 1; k < sieve.count; k++) {
                sieve.area[i][j][k] = point_turn(sieve.points[i], sieve.points[j], sieve.points[k]);
            }
        }
    }
    if (faults == CONIC_POINTS) {
        sieve_conics(&sieve);
        return sieve.found_count;
    }
    size_t at[MAX_FAULTS] = {0, 1, 2, 3, 4};
    do {
        if (TESTS[faults](&sieve, at)) {
            unsigned subset = 0;
            for (size_t i = 0; i <= faults; i++) {
                subset |= 1U << at[i];
            }
            found[sieve.found_count++] = (Subset)subset;
        }
    } while (next_combination(at, faults + 1, sieve.count));
    return sieve.found_count;
}
