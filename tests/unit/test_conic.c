// Conics through points, against elimination in 256 bits; patterns; crossings.
#include "common/geometry/crossings.h"
#include "common/geometry/pattern.h"
#include "scheduler/judge/conic/corners.h"
#include "scheduler/judge/conic/solvability.h"
#include "tests/unit/support.h"

#include <mpfr.h>

enum { TERMS = 6, PRECISION = 256 };

// Solves for the first five coefficients with the constant fixed at 1.
static void oracle_equation(const Point *p, double equation[TERMS]) {
    mpfr_t rows[5][TERMS];
    mpfr_t factor;
    mpfr_init2(factor, PRECISION);
    for (size_t i = 0; i < 5; i++) {
        const double left[TERMS] = {p[i].x, p[i].x, p[i].y, p[i].x, p[i].y, -1};
        const double right[TERMS] = {p[i].x, p[i].y, p[i].y, 1, 1, 1};
        for (size_t j = 0; j < TERMS; j++) {
            mpfr_init2(rows[i][j], PRECISION);
            mpfr_set_d(rows[i][j], left[j], MPFR_RNDN);
            mpfr_mul_d(rows[i][j], rows[i][j], right[j], MPFR_RNDN);
        }
    }
    for (size_t pivot = 0; pivot < 5; pivot++) {
        for (size_t i = 0; i < 5; i++) {
            mpfr_div(factor, rows[i][pivot], rows[pivot][pivot], MPFR_RNDN);
            mpfr_neg(factor, factor, MPFR_RNDN);
            for (size_t j = 0; j < TERMS && i != pivot; j++) {
                mpfr_fma(rows[i][j], factor, rows[pivot][j], rows[i][j], MPFR_RNDN);
            }
        }
    }
    for (size_t i = 0; i < 5; i++) {
        mpfr_div(factor, rows[i][5], rows[i][i], MPFR_RNDN);
        equation[i] = mpfr_get_d(factor, MPFR_RNDN);
        for (size_t j = 0; j < TERMS; j++) {
            mpfr_clear(rows[i][j]);
        }
    }
    equation[5] = 1;
    mpfr_clear(factor);
}

START_TEST(conic_through_five_matches_the_oracle) {
    Random random = {3};
    for (size_t trial = 0; trial < 500; trial++) {
        Point points[5];
        Conic found[2];
        double ours[TERMS];
        double exact[TERMS];
        scatter(&random, points, 5);
        ck_assert_uint_eq(conics_through(CONIC_POINTS, points, found), 1);
        conic_equation(found, ours);
        oracle_equation(points, exact);
        size_t largest = 0;
        while (ours[largest] != 1) {
            largest++;
        }
        for (size_t i = 0; i < TERMS; i++) {
            ck_assert_double_eq_tol(ours[i], exact[i] / exact[largest], 1e-10);
        }
        bool closed = exact[1] * exact[1] < 4 * exact[0] * exact[2];
        ck_assert_int_eq(found->shape, closed ? SHAPE_ELLIPSE : SHAPE_HYPERBOLA);
    }
}
END_TEST

START_TEST(four_convex_points_have_two_parabolas_and_others_none) {
    Random random = {4};
    for (size_t trial = 0; trial < 500; trial++) {
        Point points[4];
        Conic found[2];
        size_t inner = 0;
        scatter(&random, points, 4);
        size_t count = conics_through(PARABOLA_POINTS, points, found);
        Corners corners = corners_of(points, 4);
        ck_assert_uint_eq(count, corners_find_inner(&corners, &inner) ? 0 : 2);
        for (size_t k = 0; k < count; k++) {
            double e[TERMS];
            conic_equation(&found[k], e);
            ck_assert_double_eq_tol(e[1] * e[1], 4 * e[0] * e[2], 1e-11);
            for (const Point *p = points; p < points + 4; p++) {
                double value =
                    (e[0] * p->x + e[1] * p->y + e[3]) * p->x + (e[2] * p->y + e[4]) * p->y + e[5];
                ck_assert_double_eq_tol(value, 0, 1e-11);
            }
        }
    }
}
END_TEST

static const struct {
    size_t count;
    Point points[5];
    SolvabilityKind kind;
    Shape shape;
} PATTERNS[] = {
    {3, {{0, 0}, {6, 3}, {2, 1}}, SOLVABLE, SHAPE_LINE},
    {5, {{5, 0}, {-4, 3}, {0, -5}, {3, 4}, {-3, -4}}, SOLVABLE, SHAPE_CIRCLE},
    {4, {{0, 0}, {9, 0}, {6, 4}, {1, 4}}, SOLVABLE, SHAPE_PARABOLA},
    {4, {{0, -7}, {0, 4}, {3, 1}, {-3, 1}}, SOLVABLE, SHAPE_PARABOLA},
    {5, {{1, 6}, {-2, -3}, {6, 1}, {-6, -1}, {2, 3}}, SOLVABLE, SHAPE_HYPERBOLA},
    {4, {{0, 0}, {7, 4}, {5, 1}, {2, 3}}, UNSOLVABLE_PARALLELOGRAM},
    {4, {{0, 0}, {8, 1}, {3, 7}, {4, 3}}, UNSOLVABLE_INSIDE},
    {5, {{0, 0}, {6, 3}, {1, 5}, {-3, 4}, {2, 1}}, UNSOLVABLE_THREE_IN_A_ROW},
};

START_TEST(lemma_6_the_pattern_is_of_lowest_order_or_has_a_reason) {
    Conic pattern = {0};
    const Point *points = PATTERNS[_i].points;
    size_t count = PATTERNS[_i].count;
    bool found = pattern_through(points, count, &pattern);
    ck_assert_int_eq(solvability_of(points, count, count, test_scratch()).kind, PATTERNS[_i].kind);
    ck_assert(found == (PATTERNS[_i].kind == SOLVABLE));
    if (found) {
        ck_assert_int_eq(pattern.shape, PATTERNS[_i].shape);
    }
}
END_TEST

START_TEST(lemma_6_the_wider_parabola_wins) {
    // On x^2 = 20 y. The other parabola through them is narrower.
    Point points[] = {{-10, 5}, {13, 8.45}, {2, 0.2}, {-4, 0.8}};
    Conic pattern;
    ck_assert(pattern_through(points, 4, &pattern));
    ck_assert_double_eq_tol(parabola_latus_rectum(&pattern), 20, 1e-11);
}
END_TEST

START_TEST(two_conics_cross_at_the_four_points_that_they_share) {
    Random random = {5};
    for (size_t trial = 0; trial < 300; trial++) {
        Point points[6];
        Conic first[2];
        Conic second[2];
        Point found[MAX_CROSSINGS];
        scatter(&random, points, 6);
        conics_through(CONIC_POINTS, points, first);
        conics_through(CONIC_POINTS, points + 1, second);
        size_t count = conic_crossings(first, second, 1e-9, found);
        for (size_t shared = 1; shared < 5; shared++) {
            double nearest = INFINITY;
            for (size_t i = 0; i < count; i++) {
                nearest = lesser(nearest, point_distance(found[i], points[shared]));
            }
            ck_assert_double_lt(nearest, 1e-6);
        }
    }
}
END_TEST

void conic_tests(TCase *tests) {
    tcase_add_test(tests, conic_through_five_matches_the_oracle);
    tcase_add_test(tests, four_convex_points_have_two_parabolas_and_others_none);
    tcase_add_loop_test(tests, lemma_6_the_pattern_is_of_lowest_order_or_has_a_reason, 0,
                        LENGTH_OF(PATTERNS));
    tcase_add_test(tests, lemma_6_the_wider_parabola_wins);
    tcase_add_test(tests, two_conics_cross_at_the_four_points_that_they_share);
}
