// The canonical frame, and the symmetry that it finds.
#include "common/geometry/symmetry.h"
#include "tests/unit/support.h"

enum { SEEDS = 3, HIGHEST_ORDER = 7, RING = 3000 };

START_TEST(lemma_1_canonical_coordinates_do_not_depend_on_the_frame) {
    Random random = {8};
    for (size_t trial = 0; trial < 300; trial++) {
        Point points[20];
        Point seen[20];
        size_t count = 3 + trial % 18;
        scatter(&random, points, count);
        Frame frame = any_frame(&random);
        for (size_t i = 0; i < count; i++) {
            seen[count - 1 - i] = frame_in(&frame, points[i]);
        }
        Symmetry first = symmetry_of(points, count, points[0], test_scratch());
        Symmetry second = symmetry_of(seen, count, seen[0], test_scratch());
        ck_assert_uint_eq(symmetry_size(&first), 1);
        for (size_t i = 0; i < count; i++) {
            assert_near(frame_in(&first.frame, points[i]),
                        frame_in(&second.frame, seen[count - 1 - i]), 1e-12);
        }
    }
}
END_TEST

START_TEST(every_group_is_found_and_a_wedge_holds_one_of_each_orbit) {
    Random random = {9};
    Symmetry group = {.order = 1 + (size_t)_i / 2, .mirrored = _i % 2};
    for (size_t trial = 0; trial < 50; trial++) {
        Point seeds[SEEDS];
        Point points[SEEDS * 2 * HIGHEST_ORDER] = {{0}};
        size_t count = SEEDS * symmetry_size(&group);
        scatter(&random, seeds, SEEDS);
        Frame frame = any_frame(&random);
        for (size_t i = 0; i < count; i++) {
            points[i] = frame_in(&frame, symmetry_apply(&group, i / SEEDS, seeds[i % SEEDS]));
        }
        Symmetry found = symmetry_of(points, count, points[0], test_scratch());
        ck_assert_uint_eq(found.order, group.order);
        ck_assert_int_eq(found.mirrored, group.mirrored);

        Wedge wedge = symmetry_wedge(&found);
        size_t held = 0;
        for (size_t i = 0; i < count; i++) {
            held += wedge_holds(&wedge, frame_in(&found.frame, points[i]));
        }
        ck_assert_uint_eq(held, SEEDS);
        ck_assert(wedge_holds(&wedge, frame_in(&found.frame, points[0])));
    }
}
END_TEST

START_TEST(a_ring_has_every_rotation_until_two_points_shift) {
    static Point points[RING];
    for (size_t i = 0; i < RING; i++) {
        points[i] = point_at_angle(TAU * (double)i / RING);
    }
    Symmetry ring = symmetry_of(points, RING, points[0], test_scratch());
    ck_assert_uint_eq(symmetry_size(&ring), (size_t)2 * RING);
    points[7] = point_scale(points[7], 0.999);
    points[100] = point_scale(points[100], 0.998);
    Symmetry dented = symmetry_of(points, RING, points[0], test_scratch());
    ck_assert_uint_eq(symmetry_size(&dented), 1);
}
END_TEST

void symmetry_tests(TCase *tests) {
    tcase_add_test(tests, lemma_1_canonical_coordinates_do_not_depend_on_the_frame);
    tcase_add_loop_test(tests, every_group_is_found_and_a_wedge_holds_one_of_each_orbit, 0,
                        2 * HIGHEST_ORDER);
    tcase_add_test(tests, a_ring_has_every_rotation_until_two_points_shift);
}
