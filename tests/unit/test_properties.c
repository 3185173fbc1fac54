// Seeded properties of the algorithm, for each f. The loop index is f.
#include "robotd/algorithm/conic/plan.h"
#include "tests/unit/support.h"

#include <string.h>

enum { MOST_ROBOTS = 32, STARTS = 60 };

static Play *random_start(int faults, size_t seed) {
    return play_new("{faults: %d, robots: %zu, seed: %zu}", faults,
                    2 * (size_t)faults + 1 + seed % 4 * 7, seed);
}

static Point destination_in_any_frame(const World *world, size_t robot, Random *random) {
    Frame frame = any_frame(random);
    frame.origin = world->positions[robot];
    size_t order[MOST_ROBOTS] = {0};
    Point look[MOST_ROBOTS];
    for (size_t i = 0; i < world->count; i++) {
        order[i] = i;
    }
    random_choose(random, order, world->count, world->count);
    for (size_t i = 0; i < world->count; i++) {
        look[i] = frame_in(&frame, world->positions[order[i]]);
    }
    View view = {world->setup->faults, look, world->count};
    return frame_out(&frame, CONIC_ALGORITHM.decide(&view, test_scratch()).to);
}

START_TEST(the_destination_depends_on_neither_frame_nor_order) {
    Random random = {10};
    for (size_t seed = 0; seed < STARTS; seed++) {
        Play *play = random_start(_i, seed);
        const World *world = play->run.world;
        for (; run_is_open(&play->run); play_round(play)) {
            double extent = points_extent(world->positions, world->count);
            for (size_t robot = 0; robot < world->count; robot += 2) {
                Point first = destination_in_any_frame(world, robot, &random);
                Point second = destination_in_any_frame(world, robot, &random);
                assert_near(first, second, 1e-8 * (extent + point_length(first)));
            }
        }
        play_destroy(&play);
    }
}
END_TEST

START_TEST(lemmas_2_and_3_destinations_are_distinct_and_free) {
    for (size_t seed = 0; seed < STARTS; seed++) {
        Play *play = random_start(_i, seed);
        const World *world = play->run.world;
        for (size_t round = 1; round <= 2; round++) {
            Point places[2 * MOST_ROBOTS];
            memcpy(places, world->positions, world->count * sizeof(Point));
            play_round(play);
            for (size_t i = 0; i < world->count; i++) {
                places[world->count + i] = world->robots[i].destination;
            }
            for (size_t i = world->count; i < 2 * world->count; i++) {
                for (size_t j = 0; j < i; j++) {
                    ck_assert_double_gt(point_distance(places[i], places[j]), 1e-6);
                }
            }
        }
        play_destroy(&play);
    }
}
END_TEST

static void assert_names_the_crashed(const Play *play, Suspects *suspects) {
    robot_list_sort(&(RobotList){suspects->robots, suspects->count});
    ck_assert_uint_eq(suspects->count, play->scenario.setup.crashed.count);
    ck_assert_mem_eq(suspects->robots, play->scenario.setup.crashed.robots,
                     suspects->count * sizeof(size_t));
}

static View view_of(const Play *play) {
    return (View){play->scenario.setup.faults, play->run.world->positions,
                  play->scenario.setup.count};
}

START_TEST(lemma_4_one_round_of_type_o_exposes_the_crashed) {
    for (size_t seed = 0; seed < STARTS; seed++) {
        Play *play = random_start(_i, seed);
        View view = view_of(play);
        ConicPlan decision;
        conic_plan(&view, &decision, test_scratch());
        ck_assert_int_eq(decision.type, TYPE_O);
        play_round(play);
        conic_plan(&view, &decision, test_scratch());
        ck_assert_int_eq(decision.type, TYPE_I);
        assert_names_the_crashed(play, &decision.suspects);
        play_destroy(&play);
    }
}
END_TEST

START_TEST(theorem_3_two_rounds_are_enough) {
    for (size_t seed = 0; seed < STARTS; seed++) {
        Play *play = random_start(_i, seed);
        play_to_end(play);
        ck_assert_int_eq(play->run.progress.outcome, OUTCOME_FORMED);
        ck_assert_uint_le(play->run.progress.last_moving_round, 2);
        play_destroy(&play);
    }
}
END_TEST

START_TEST(corollaries_1_and_2_the_end_names_the_crashed) {
    for (size_t seed = 0; seed < STARTS; seed++) {
        Play *play = random_start(_i, seed);
        play_to_end(play);
        View view = view_of(play);
        Conic pattern;
        Suspects crashed;
        ck_assert(conic_identify(&view, &pattern, &crashed, test_scratch()));
        ck_assert(crashed.quasi_uniform);
        assert_names_the_crashed(play, &crashed);
        play_destroy(&play);
    }
}
END_TEST

// Lattices are full of repeats, rows and symmetries; the scales reach the ends of the doubles.
START_TEST(any_view_gives_a_finite_move) {
    static const double SCALES[] = {1, 1e-300, 1e-130, 1e130, 1e300};
    Random random = {11};
    for (size_t trial = 0; trial < 4000; trial++) {
        Point look[MOST_ROBOTS] = {{0, 0}};
        size_t count = 1 + trial % 13;
        for (size_t i = 1; i < count; i++) {
            Point point = point_scale(random_in_square(&random), 2.5);
            look[i] = point_scale((Point){round(point.x), round(point.y)}, SCALES[trial % 5]);
        }
        ck_assert(point_finite(
            CONIC_ALGORITHM.decide(&(View){(size_t)_i, look, count}, test_scratch()).to));
    }
}
END_TEST

// Limited sight can leave a robot with any number of others, and robots may stand on one another.
START_TEST(few_and_repeated_robots_give_a_finite_move) {
    Random random = {12};
    for (size_t trial = 0; trial < 6000; trial++) {
        Point places[8] = {{0, 0}};
        Point look[MOST_ROBOTS];
        scatter(&random, places + 1, 7);
        double jitter = trial % 3 ? pow(10, -20 * random_fraction(&random)) : 0;
        size_t count = trial % MOST_ROBOTS;
        size_t kinds = 1 + random_below(&random, 8);
        for (size_t i = 0; i < count; i++) {
            look[i] = point_add(places[7 - random_below(&random, kinds)],
                                point_scale(random_in_square(&random), jitter * (double)(i % 2)));
        }
        ck_assert(point_finite(
            CONIC_ALGORITHM.decide(&(View){(size_t)_i, look, count}, test_scratch()).to));
    }
}
END_TEST

void property_tests(TCase *tests) {
    tcase_add_loop_test(tests, few_and_repeated_robots_give_a_finite_move, 1, 6);
    tcase_add_loop_test(tests, the_destination_depends_on_neither_frame_nor_order, 1, 6);
    tcase_add_loop_test(tests, lemmas_2_and_3_destinations_are_distinct_and_free, 2, 6);
    tcase_add_loop_test(tests, lemma_4_one_round_of_type_o_exposes_the_crashed, 2, 6);
    tcase_add_loop_test(tests, theorem_3_two_rounds_are_enough, 1, 6);
    tcase_add_loop_test(tests, corollaries_1_and_2_the_end_names_the_crashed, 2, 6);
    tcase_add_loop_test(tests, any_view_gives_a_finite_move, 1, 6);
}
