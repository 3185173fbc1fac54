// Each test is a polynomial in the areas of triangles that vanishes when the points share a
// pattern, held against a bound on what moving them by ON_PATTERN could do to it.
#include "robotd/algorithm/subsets.h"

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
static double product_slack(const double *a) {
    double first = (fabs(a[0]) + AREA_SLACK) * (fabs(a[1]) + AREA_SLACK);
    double second = (fabs(a[2]) + AREA_SLACK) * (fabs(a[3]) + AREA_SLACK);
    return first * second - fabs(a[0] * a[1] * a[2] * a[3]);
}

// Pascal's theorem, in areas. This is the hot case, so it walks the last robot itself.
static void sieve_conics(Sieve *sieve, const size_t *at, unsigned subset) {
    size_t a = at[0];
    size_t b = at[1];
    size_t c = at[2];
    size_t d = at[3];
    size_t e = at[4];
    double left[4] = {sieve->area[a][b][c], sieve->area[a][d][e]};
    double right[4] = {sieve->area[a][b][d], sieve->area[a][c][e]};
    double left_pair = left[0] * left[1];
    double right_pair = right[0] * right[1];
    for (size_t f = e + 1; f < sieve->count; f++) {
        left[2] = sieve->area[b][d][f];
        left[3] = sieve->area[c][e][f];
        right[2] = sieve->area[b][c][f];
        right[3] = sieve->area[d][e][f];
        double gap = fabs(left_pair * left[2] * left[3] - right_pair * right[2] * right[3]);
        // No doubled area exceeds 2.6, which gives the first, cheaper bound.
        if (gap <= 150 * AREA_SLACK && gap <= product_slack(left) + product_slack(right)) {
            sieve->found[sieve->found_count++] = (Subset)(subset | 1U << f);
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
                                 const size_t *) = {[FAMILY_LINE] = may_be_line,
                                                    [FAMILY_CIRCLE] = may_be_circle,
                                                    [FAMILY_PARABOLA] = may_be_parabola};
    size_t faults = configuration->faults;
    assert(faults >= FAMILY_LINE && faults <= MAX_FAULTS);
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
    bool conics = faults == FAMILY_CONIC;
    size_t size = conics ? faults : faults + 1;
    size_t at[MAX_FAULTS] = {0, 1, 2, 3, 4};
    do {
        unsigned subset = 0;
        for (size_t i = 0; i < size; i++) {
            subset |= 1U << at[i];
        }
        if (conics) {
            sieve_conics(&sieve, at, subset);
        } else if (TESTS[faults](&sieve, at)) {
            found[sieve.found_count++] = (Subset)subset;
        }
    } while (next_combination(at, size, sieve.count - conics));
    return sieve.found_count;
}
