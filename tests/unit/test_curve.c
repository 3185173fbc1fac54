// Arc length against GSL, and the arcs that pictures are drawn with.
#include "common/geometry/curve.h"
#include "common/geometry/elliptic.h"
#include "common/geometry/offsets.h"
#include "common/geometry/path.h"
#include "tests/unit/support.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_ellint.h>

START_TEST(carlson_integrals_match_gsl) {
    Random random = {6};
    for (size_t trial = 0; trial < 2000; trial++) {
        double x = trial % 10 ? exp(30 * random_fraction(&random) - 15) : 0;
        double y = exp(30 * random_fraction(&random) - 15);
        Carlson ours = carlson_integrals(x, y, 1);
        ck_assert_double_eq_tol(ours.rf / gsl_sf_ellint_RF(x, y, 1, GSL_PREC_DOUBLE), 1, 1e-14);
        ck_assert_double_eq_tol(ours.rd / gsl_sf_ellint_RD(x, y, 1, GSL_PREC_DOUBLE), 1, 1e-14);
    }
}
END_TEST

// About its focus, a conic with a semi-latus rectum of 1 is r = 1 / (1 + e cos t).
static Point polar_point(double eccentricity, double t) {
    return point_scale(point_at_angle(t), 1 / (1 + eccentricity * cos(t)));
}

static double polar_speed(double t, void *eccentricity) {
    double e = *(double *)eccentricity;
    double r = 1 / (1 + e * cos(t));
    return hypot(r, r * r * e * sin(t));
}

static double polar_arc(double eccentricity, double t) {
    gsl_integration_workspace *workspace = gsl_integration_workspace_alloc(200);
    double length = 0;
    double error = 0;
    gsl_integration_qag(&(gsl_function){polar_speed, &eccentricity}, 0, t, 0, 1e-12, 200,
                        GSL_INTEG_GAUSS61, workspace, &length, &error);
    gsl_integration_workspace_free(workspace);
    return length;
}

static const double ECCENTRICITIES[] = {0.01, 0.6, 0.99, 1 - 1e-9, 1, 1 + 1e-9, 1.01, 1.5, 9};

static Conic polar_conic(double eccentricity) {
    static const double ANGLES[] = {0.1, 1.5, -1.4, 0.8, -0.7};
    Point points[5];
    Conic found[2];
    for (size_t i = 0; i < 5; i++) {
        points[i] = polar_point(eccentricity, ANGLES[i]);
    }
    ck_assert_uint_eq(conics_through(CONIC_POINTS, points, found), 1);
    return found[0];
}

START_TEST(arc_length_matches_quadrature_in_both_directions) {
    double e = ECCENTRICITIES[_i];
    Conic conic = polar_conic(e);
    Curve curve = curve_of(&conic);
    assert_near(curve_focus(&curve), (Point){0, 0}, 1e-10);
    ck_assert_double_eq_tol(curve_latus_offset(&curve), polar_arc(e, TAU / 4), 1e-10);
    double widest = e < 0.9 ? 3.1 : 0.95 * acos(-1 / greater(e, 1));
    for (int step = -20; step <= 20; step++) {
        double t = widest * step / 20;
        double arc = -polar_arc(e, t); // offsets grow to the left of the axis
        double tolerance = 1e-9 * (1 + fabs(arc));
        ck_assert_double_eq_tol(curve_offset(&curve, polar_point(e, t)), arc, tolerance);
        assert_near(curve_point(&curve, arc), polar_point(e, t), tolerance);
    }
}
END_TEST

START_TEST(the_table_of_arc_lengths_matches_the_integrals) {
    enum { COUNT = 203 };
    double e = ECCENTRICITIES[_i];
    Conic conic = polar_conic(e);
    Curve curve = curve_of(&conic);
    Point points[COUNT];
    double offsets[COUNT];
    for (size_t i = 0; i < COUNT; i++) { // for a hyperbola, on both branches
        points[i] = polar_point(e, TAU * ((double)i + 0.3) / COUNT);
    }
    curve_offsets(&curve, points, COUNT, offsets);
    for (size_t i = 0; i < COUNT; i++) {
        double exact = curve_offset(&curve, points[i]);
        if (isnan(exact)) {
            ck_assert_double_infinite(offsets[i]);
        } else {
            ck_assert_double_eq_tol(offsets[i], exact, 1e-9 * fabs(exact));
        }
    }
}
END_TEST

START_TEST(the_other_branch_has_no_offset) {
    Conic conic = polar_conic(2);
    Curve curve = curve_of(&conic);
    ck_assert(isnan(curve_offset(&curve, polar_point(2, 3))));
    Curve opposite = curve_opposite(curve);
    ck_assert(isfinite(curve_offset(&opposite, polar_point(2, 3))));
}
END_TEST

typedef struct {
    const Conic *conic;
    double length, worst;
} Drawing;

static void add_arc(void *context, Point from, Point control, Point to) {
    Drawing *drawing = context;
    Point middle = point_between(point_between(from, to, 0.5), control, 0.5);
    drawing->length += point_distance(from, middle) + point_distance(middle, to);
    drawing->worst = greater(drawing->worst, conic_distance(drawing->conic, middle));
}

START_TEST(a_parabola_is_drawn_whole_from_any_side) {
    Random random = {7};
    for (size_t trial = 0; trial < 100; trial++) {
        Point turn = point_at_angle(TAU * random_fraction(&random));
        Point points[4];
        for (size_t i = 0; i < 4; i++) {
            points[i] =
                point_rotate(polar_point(1, (double)i - 2 + random_fraction(&random)), turn);
        }
        Conic found[2];
        size_t count = conics_through(PARABOLA_POINTS, points, found);
        const Conic *ours = &found[count == 2 && fabs(parabola_latus_rectum(&found[1]) - 2) < 1e-6];
        Frame frame = frame_make((Point){0, 0}, (Point){1, 0}, 1);
        Path path = conic_path(ours, &frame);
        Drawing drawing = {.conic = ours};
        path_trace(&path, (Box){{-5, -5}, {5, 5}}, 1e-4, add_arc, &drawing);
        ck_assert_double_gt(drawing.length, 0.97 * 2 * polar_arc(1, acos(-0.8))); // out to r = 5
        ck_assert_double_lt(drawing.worst, 1e-4);
    }
}
END_TEST

void curve_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_table_of_arc_lengths_matches_the_integrals, 0,
                        LENGTH_OF(ECCENTRICITIES));
    tcase_add_test(tests, carlson_integrals_match_gsl);
    tcase_add_loop_test(tests, arc_length_matches_quadrature_in_both_directions, 0,
                        LENGTH_OF(ECCENTRICITIES));
    tcase_add_test(tests, the_other_branch_has_no_offset);
    tcase_add_test(tests, a_parabola_is_drawn_whole_from_any_side);
}
