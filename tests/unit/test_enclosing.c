// The smallest enclosing circle, against brute force and known answers.
#include "common/geometry/enclosing.h"
#include "tests/unit/support.h"

#include <complex.h>

static double reach_from(long double complex centre, const Point *points, size_t count) {
    long double reach = 0;
    for (size_t i = 0; i < count; i++) {
        reach = fmaxl(reach, cabsl(points[i].x + points[i].y * I - centre));
    }
    return isfinite(cabsl(centre)) ? (double)reach : INFINITY;
}

// The centre is the midpoint of some pair or the circumcentre of some triple.
static double brute_force_radius(const Point *p, size_t count) {
    double best = INFINITY;
    for (size_t i = 0; i < count; i++) {
        long double complex a = p[i].x + p[i].y * I;
        for (size_t j = 0; j < i; j++) {
            long double complex b = p[j].x + p[j].y * I;
            best = fmin(best, reach_from((a + b) / 2, p, count));
            for (size_t k = 0; k < j; k++) {
                long double complex w = (p[k].x + p[k].y * I - a) / (b - a);
                best = fmin(
                    best, reach_from(a + (b - a) * (w - w * conjl(w)) / (w - conjl(w)), p, count));
            }
        }
    }
    return best;
}

START_TEST(radius_matches_brute_force) {
    Random random = {1};
    for (size_t trial = 0; trial < 600; trial++) {
        Point points[14];
        size_t count = 2 + trial % 13;
        scatter(&random, points, count);
        for (size_t i = 0; trial % 2 && i < count; i++) { // repeated, collinear and cocircular
            points[i] = (Point){round(2 * points[i].x), round(2 * points[i].y)};
        }
        Circle circle = enclosing_circle(points, count);
        ck_assert_double_eq_tol(circle.radius, brute_force_radius(points, count), 1e-13);
        ck_assert_double_le(reach_from(circle.centre.x + circle.centre.y * I, points, count),
                            circle.radius + 1e-14);
    }
}
END_TEST

// Every whole point at the root of 5^3 13^2 17 29 37 41 53 61 73 from the origin, as products of
// Gaussian primes. All of them are exact in doubles.
static size_t cocircular_lattice_points(Point *points) {
    static const struct {
        Point prime;
        size_t power;
    } FACTORS[] = {{{2, 1}, 3}, {{3, 2}, 2}, {{4, 1}, 1}, {{5, 2}, 1}, {{6, 1}, 1},
                   {{5, 4}, 1}, {{7, 2}, 1}, {{6, 5}, 1}, {{8, 3}, 1}};
    static const Point UNITS[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    size_t count = 6144;
    for (size_t i = 0; i < count; i++) {
        points[i] = UNITS[i % 4];
        for (size_t k = 0, choice = i / 4; k < LENGTH_OF(FACTORS);
             choice /= FACTORS[k++].power + 1) {
            for (size_t j = 0; j < FACTORS[k].power; j++) {
                bool conjugate = j < choice % (FACTORS[k].power + 1);
                points[i] = point_rotate(points[i], conjugate ? point_mirror(FACTORS[k].prime)
                                                              : FACTORS[k].prime);
            }
        }
    }
    return count;
}

START_TEST(thousands_of_cocircular_points_give_their_circle) {
    static Point points[6144];
    size_t count = cocircular_lattice_points(points);
    Random random = {2};
    for (size_t trial = 0; trial < 50; trial++) {
        Circle circle = enclosing_circle(points, count);
        ck_assert_double_eq_tol(circle.radius * circle.radius / 3728702916375125.0, 1, 1e-14);
        assert_near(circle.centre, (Point){0, 0}, 1e-14 * circle.radius);
        size_t other = random_below(&random, count);
        Point first = points[0];
        points[0] = points[other];
        points[other] = first;
    }
}
END_TEST

START_TEST(points_that_differ_in_the_last_digit_stay_enclosed) {
    double next = nextafter(1, 2);
    Point points[] = {{1, 1}, {next, 1}, {1, next}, {next, next}, {1, 1}};
    Circle circle = enclosing_circle(points, LENGTH_OF(points));
    ck_assert_double_gt(circle.radius, 0);
    ck_assert_double_le(circle.radius, 2 * (next - 1));
    ck_assert_double_eq(enclosing_circle(points, 1).radius, 0);
}
END_TEST

void enclosing_tests(TCase *tests) {
    tcase_add_test(tests, radius_matches_brute_force);
    tcase_add_test(tests, thousands_of_cocircular_points_give_their_circle);
    tcase_add_test(tests, points_that_differ_in_the_last_digit_stay_enclosed);
}
