// Swarms at the edge of the tolerances: with a distant robot, in tight clusters, or typed to a few
// decimals. The loop index is f, unless a test says otherwise.
#include "robotd/algorithm/conic/plan.h"
#include "scheduler/judge/conic/verdict.h"
#include "tests/unit/support.h"

#include <stdio.h>

enum { MOST_ROBOTS = 16 };

static bool is_formed(const Point *points, size_t count, int faults) {
    return verdict_on(points, count, (size_t)faults, test_scratch()).formed;
}

// f + 1 robots at random share no pattern, whoever else there is.
START_TEST(distant_robots_make_no_pattern_of_the_near_ones) {
    Random random = {20};
    for (int power = 2; power <= 40; power++) {
        for (size_t distant = 1; distant <= 3; distant++) {
            Point points[MOST_ROBOTS];
            size_t near = (size_t)_i + 1;
            scatter(&random, points, near);
            Point way = power % 2 ? (Point){1, 0} : random_gaussian(&random);
            for (size_t i = 0; i < distant; i++) {
                points[near + i] = point_scale(way, pow(10, power) * (double)(i + 1));
            }
            ck_assert_msg(!is_formed(points, near + distant, _i), "%zu at 1e%d", distant, power);
        }
    }
}
END_TEST

static Point on_pattern(int faults, double t) {
    Point points[] = {{3 * t, 4 * t},
                      {2e5 * t * t / (1e10 + t * t), 2e10 * t / (1e10 + t * t)},
                      {t, t * t / 8},
                      {t, 12 / t}};
    return points[faults - 2];
}

START_TEST(a_distant_robot_on_the_pattern_changes_no_verdict) {
    Point points[9];
    for (size_t i = 0; i < 9; i++) {
        points[i] = on_pattern(_i, i < 8 ? (double)i + 1 : 1e5);
    }
    ck_assert(is_formed(points, 9, _i));
    points[3].x += 1e-3;
    ck_assert(!is_formed(points, 9, _i));
}
END_TEST

START_TEST(a_crashed_triangle_is_no_line) {
    Play *play = play_new("{faults: 2, crashed: [0, 1, 2], robots: [[0, 0], [10, 0], [5, 8], "
                          "[2, 7], [8, -6], [-3, 3]], script: [{round: 1, robot: 5, "
                          "action: displace, to: [1e10, 0]}]}");
    play_to_end(play);
    ck_assert_int_eq(play->run.progress.outcome, OUTCOME_UNSOLVABLE);
    play_destroy(&play);
}
END_TEST

static ConicPlan plan_for(const Point *points, size_t count) {
    ConicPlan plan;
    conic_plan(&(View){5, points, count}, &plan, test_scratch());
    return plan;
}

// The loop index picks a row, an ellipse or a hyperbola.
START_TEST(any_six_of_eleven_on_a_pattern_are_found) {
    Random random = {21};
    for (size_t trial = 0; trial < 2000; trial++) {
        Point points[11];
        scatter(&random, points, 11);
        double size = exp(6 * random_fraction(&random) - 4);
        for (size_t i = 5; i < 11; i++) {
            double t = (double)i + random_fraction(&random) / 2;
            Point shapes[] = {{t / 3 - 2, t / 7}, {cos(t), sin(t) / 2}, {t / 4 - 1, 2 / (t - 4)}};
            points[i] = point_scale(shapes[_i], size);
        }
        ConicPlan plan = plan_for(points, 11);
        ck_assert_int_eq(plan.type, TYPE_I);
        for (size_t i = 0; i < plan.suspects.count; i++) {
            ck_assert_uint_lt(plan.suspects.robots[i], 5);
        }
    }
}
END_TEST

// As after many rounds of Type O, when the crashed robots are a speck at the centre.
START_TEST(a_tight_cluster_is_seldom_on_a_conic_by_chance) {
    Random random = {22};
    size_t misled = 0;
    for (size_t trial = 0; trial < 500; trial++) {
        Point points[11];
        scatter(&random, points, 11);
        for (size_t i = 0; i < 5; i++) {
            points[i] = point_scale(points[i], 1e-6);
        }
        misled += plan_for(points, 11).type != TYPE_O;
    }
    ck_assert_uint_lt(misled, 25);
}
END_TEST

static Point in_grid(size_t robot) {
    size_t row = robot / 4;
    return (Point){(double)(robot % 4), (double)row};
}

static Point in_vee(size_t robot) {
    size_t rank = (robot + 1) / 2;
    return point_scale(point_at_angle(robot % 2 ? -0.6 : 0.6), (double)rank);
}

static Play *typed(Point (*place)(size_t), double angle, int decimals, size_t faults,
                   const size_t *crashed) {
    char robots[1024];
    char list[64];
    for (size_t i = 0, used = 0; i < MOST_ROBOTS; i++) {
        Point p = point_rotate(place(i), point_at_angle(angle));
        used += (size_t)snprintf(robots + used, sizeof robots - used, "[%.*f, %.*f], ", decimals,
                                 p.x, decimals, p.y);
    }
    for (size_t i = 0, used = 0; i < faults; i++) {
        used += (size_t)snprintf(list + used, sizeof list - used, "%zu, ", crashed[i]);
    }
    Play *play = play_new("{faults: %zu, robots: [%s], crashed: [%s]}", faults, robots, list);
    play_to_end(play);
    return play;
}

static void assert_settles(Play *play) {
    const Progress *progress = &play->run.progress;
    ck_assert_msg(progress->outcome != OUTCOME_NOT_FORMED, "%s", progress->judged.reason);
    ck_assert_uint_le(progress->last_moving_round, 4);
    play_destroy(&play);
}

START_TEST(robots_and_verdict_agree_on_typed_formations) {
    Random random = {23};
    size_t formed = 0;
    for (int trial = 0; trial < 400; trial++) {
        size_t pool[MOST_ROBOTS];
        for (size_t i = 0; i < MOST_ROBOTS; i++) {
            pool[i] = i;
        }
        random_choose(&random, pool, MOST_ROBOTS, (size_t)_i);
        Play *play = typed(trial % 2 ? in_grid : in_vee, TAU * random_fraction(&random),
                           6 + trial / 2 % 4, (size_t)_i, pool);
        formed += play->run.progress.outcome == OUTCOME_FORMED;
        assert_settles(play);
    }
    ck_assert_uint_gt(formed, 100);
}
END_TEST

// Three of the four are a hair from a row, so the parabola's tip is tiny and far away.
START_TEST(robots_do_not_aim_at_a_tip_that_they_cannot_agree_on) {
    for (int seed = 1; seed <= 20; seed++) {
        Play *play = play_new("{faults: 4, seed: %d, crashed: [0, 1, 2, 3], robots: [[-4.9, 4.9], "
                              "[-6.3, -6.5], [-5.6, -0.7999], [5.2, -5.5], [-10, 6.2], "
                              "[-6.4, 2.3], [4.1, 2.9], [2.6, -5.6], [4, -7.9]]}",
                              seed);
        play_to_end(play);
        ck_assert_int_eq(play->run.progress.outcome, OUTCOME_FORMED);
        ck_assert_uint_eq(play->run.progress.last_moving_round, 2);
        play_destroy(&play);
    }
}
END_TEST

static const char *const ROUNDED_BADLY[] = {
    // A quarter turn keeps this ring, so four robots tie as the farthest from any circle.
    "crashed: [1, 3, 4, 9], robots: [[-1.47673188, -0.26317858], [-1.14729803, -0.96628527], "
    "[-0.51044661, -1.41047661], [0.26317858, -1.47673188], [0.96628527, -1.14729803], "
    "[1.41047661, -0.51044661], [1.47673188, 0.26317858], [1.14729803, 0.96628527], "
    "[0.51044661, 1.41047661], [-0.26317858, 1.47673188], [-0.96628527, 1.14729803], "
    "[-1.41047661, 0.51044661]]",
    // Two rows of this grid are all but parallel, and are no parabola.
    "crashed: [4, 7, 10, 11], robots: [[0, 0], [0.88590711, 0.46386269], [1.77181421, 0.92772539], "
    "[2.65772132, 1.39158808], [-0.46386269, 0.88590711], [0.42204441, 1.3497698], "
    "[1.30795152, 1.81363249], [2.19385863, 2.27749519], [-0.92772539, 1.77181421], "
    "[-0.04181828, 2.23567691], [0.84408883, 2.6995396], [1.72999593, 3.16340229]]",
    // The crashed robots are only just no parallelogram, in whatever order they are listed.
    "crashed: [5, 6, 8, 9], robots: [[0, 0], [-0.48121337, -0.8766035], "
    "[-0.96242675, -1.75320699], [-1.44364012, -2.62981049], [0.8766035, -0.48121337], "
    "[0.39539012, -1.35781687], [-0.08582325, -2.23442037], [-0.56703663, -3.11102386], "
    "[1.75320699, -0.96242675], [1.27199362, -1.83903024], [0.79078024, -2.71563374], "
    "[0.30956687, -3.59223724]]",
};

START_TEST(formations_that_round_badly_form_in_any_frames) {
    for (int seed = 1; seed <= 50; seed++) {
        Play *play = play_new("{faults: 4, seed: %d, %s}", seed, ROUNDED_BADLY[_i]);
        play_to_end(play);
        ck_assert_int_eq(play->run.progress.outcome, OUTCOME_FORMED);
        assert_settles(play);
    }
}
END_TEST

void near_miss_tests(TCase *tests) {
    tcase_add_loop_test(tests, distant_robots_make_no_pattern_of_the_near_ones, 2, 6);
    tcase_add_loop_test(tests, a_distant_robot_on_the_pattern_changes_no_verdict, 2, 6);
    tcase_add_test(tests, a_crashed_triangle_is_no_line);
    tcase_add_loop_test(tests, any_six_of_eleven_on_a_pattern_are_found, 0, 3);
    tcase_add_test(tests, a_tight_cluster_is_seldom_on_a_conic_by_chance);
    tcase_add_loop_test(tests, robots_and_verdict_agree_on_typed_formations, 4, 6);
    tcase_add_test(tests, robots_do_not_aim_at_a_tip_that_they_cannot_agree_on);
    tcase_add_loop_test(tests, formations_that_round_badly_form_in_any_frames, 0, 3);
}
