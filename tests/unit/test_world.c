// Looks, frames, live faults and the verdict.
#include "scheduler/control/pace.h"
#include "scheduler/judge/conic/verdict.h"
#include "scheduler/world/frames.h"
#include "scheduler/world/gaussians.h"
#include "tests/unit/support.h"

enum { ROBOTS = 9 };

START_TEST(a_look_is_a_similar_copy_around_the_robot) {
    Play *play = play_new("{robots: %d}", ROBOTS);
    World *world = play->run.world;
    LookSpace space = look_space_new(ROBOTS);
    const size_t *order = space.robots;
    size_t mirrored = 0;
    size_t first_in_look[ROBOTS] = {0};
    for (size_t round = 0; round < 900; round++) {
        world_begin_round(world);
        const Point *look = world_look(world, 4, &space).points;
        world_look_order(world, 4, &space);
        double scale = point_length(world->robots[4].frame.unit);
        for (size_t i = 0; i < ROBOTS; i++) {
            size_t j = (i + 1) % ROBOTS;
            ck_assert_double_eq_tol(
                point_distance(look[i], look[j]) * scale,
                point_distance(world->positions[order[i]], world->positions[order[j]]), 1e-12);
            ck_assert_int_eq(point_equal(look[i], (Point){0, 0}), order[i] == 4);
        }
        mirrored += world->robots[4].frame.hand < 0;
        first_in_look[order[0]]++;
    }
    ck_assert_double_eq_tol((double)mirrored, 450, 60);
    for (size_t i = 0; i < ROBOTS; i++) {
        ck_assert_double_eq_tol((double)first_in_look[i], 100, 40);
    }
    look_space_free(&space);
    play_destroy(&play);
}
END_TEST

static Point unit_in_round(const char *frames, int robots, size_t robot, size_t round) {
    Play *play = play_new("{robots: %d, frames: %s}", robots, frames);
    while (play->run.world->round < round) {
        world_begin_round(play->run.world);
    }
    Point unit = world_frame(play->run.world, robot).unit;
    play_destroy(&play);
    return unit;
}

START_TEST(frames_change_as_their_mode_says) {
    ck_assert(!point_equal(unit_in_round("fresh", 5, 0, 1), unit_in_round("fresh", 5, 0, 2)));
    ck_assert(point_equal(unit_in_round("fixed", 5, 0, 1), unit_in_round("fixed", 5, 0, 2)));
    ck_assert(!point_equal(unit_in_round("fixed", 5, 0, 1), unit_in_round("fixed", 5, 1, 1)));
    ck_assert(point_equal(unit_in_round("global", 5, 3, 2), (Point){1, 0}));
}
END_TEST

START_TEST(adding_a_robot_changes_nobody_elses_frame) {
    ck_assert(point_equal(unit_in_round("fresh", 5, 3, 2), unit_in_round("fresh", 6, 3, 2)));
}
END_TEST

START_TEST(gaussians_drawn_together_are_those_drawn_one_by_one) {
    Random together = {7};
    Random singly = {7};
    for (size_t trial = 0; trial < 500; trial++) {
        Point draws[GAUSSIANS_AT_ONCE];
        size_t count = 1 + trial % GAUSSIANS_AT_ONCE;
        random_gaussians(&together, draws, count);
        for (size_t i = 0; i < count; i++) {
            assert_near(draws[i], random_gaussian(&singly), 1e-14);
        }
    }
}
END_TEST

// The loop index is f.
START_TEST(the_verdict_notices_one_robot_a_millionth_off) {
    Play *play = play_new("{faults: %d, robots: 20}", _i);
    play_to_end(play);
    Point *positions = play->run.world->positions;
    ck_assert(verdict_on(positions, 20, (size_t)_i, test_scratch()).formed);
    for (size_t i = 0; i < 20; i++) {
        Point before = positions[i];
        size_t refusals = 0;
        for (int axis = 0; axis < 2; axis++) { // one of them may run along the curve
            positions[i] = point_add(
                before, point_scale((Point){axis, !axis}, 1e-6 * (1 + play->run.progress.extent)));
            refusals += !verdict_on(positions, 20, (size_t)_i, test_scratch()).formed;
        }
        positions[i] = before;
        // Crashed robots may be alone on their part of the curve, and take it with them.
        ck_assert(refusals > 0 || (_i > 3 && play->run.world->robots[i].crashed));
    }
    play_destroy(&play);
}
END_TEST

START_TEST(the_verdict_allows_only_the_shapes_of_f) {
    Point ellipse[] = {{10, 0}, {6, 4}, {-8, 3}, {0, -5}, {-6, -4}, {8, -3}};
    ck_assert_int_eq(verdict_on(ellipse, 6, 5, test_scratch()).shape, SHAPE_ELLIPSE);
    ck_assert(!verdict_on(ellipse, 6, 4, test_scratch()).formed);
    Point two_rows[] = {{0, 0}, {1, 0}, {3, 0}, {7, 0}, {0, 1}, {2, 1}, {5, 1}, {6, 1}};
    ck_assert(!verdict_on(two_rows, 8, 5, test_scratch()).formed);
}
END_TEST

// The loop index is whether the run stays up.
START_TEST(a_fault_that_would_never_be_played_is_refused) {
    Play *play = play_new("{robots: 5, script: [{round: 1, robot: 0, action: sleep}]}");
    play_to_end(play);
    Pace pace = {.run = &play->run, .stay = _i};
    ck_assert_int_eq(pace_cue(&pace), _i ? CUE_WAIT : CUE_END);
    Step step = {.action = play->run.world->script[0].step.action};
    step.round = step.until = play->run.world->round + 1;
    Error error;
    ck_assert_int_eq(pace_add_fault(&pace, &step, &error), _i);
    pace_free(&pace);
    play_destroy(&play);
}
END_TEST

void world_tests(TCase *tests) {
    tcase_add_test(tests, gaussians_drawn_together_are_those_drawn_one_by_one);
    tcase_add_test(tests, a_look_is_a_similar_copy_around_the_robot);
    tcase_add_test(tests, frames_change_as_their_mode_says);
    tcase_add_loop_test(tests, a_fault_that_would_never_be_played_is_refused, 0, 2);
    tcase_add_test(tests, adding_a_robot_changes_nobody_elses_frame);
    tcase_add_loop_test(tests, the_verdict_notices_one_robot_a_millionth_off, 1, 6);
    tcase_add_test(tests, the_verdict_allows_only_the_shapes_of_f);
}
