// Particular starts: the paper's constructions, and each place where we depart from it.
#include "robotd/algorithm/conic/plan.h"
#include "tests/unit/support.h"

#include <string.h>

static ConicPlan decision_in(const Play *play) {
    ConicPlan decision;
    conic_plan(&(View){play->scenario.setup.faults, play->run.world->positions,
                       play->scenario.setup.count},
               &decision, test_scratch());
    return decision;
}

static const struct {
    const char *scenario;
    ConfigurationType type;
} TYPES[] = {
    {"{faults: 2, robots: [[0,0],[1,1],[3,3],[4,4],[9,9]]}", TYPE_TERMINAL},
    {"{faults: 3, robots: [[5,0],[3,4],[-4,3],[0,-5],[-3,-4],[4,-3],[0,5]]}", TYPE_TERMINAL},
    {"{faults: 2, robots: [[0,0],[1,1],[3,3],[4,0],[9,2]]}", TYPE_I},
    {"{faults: 2, robots: [[0,0],[1,1],[3,7],[4,0],[9,2]]}", TYPE_O},
    {"{faults: 5, robots: "
     "[[0,0],[1,0],[3,0],[4,0],[7,0],[9,0],[0,2],[2,2],[3,2],[5,2],[8,2],[11,2]]}",
     TYPE_O},
};

START_TEST(definitions_1_to_3_classify_a_configuration) {
    Play *play = play_new("%s", TYPES[_i].scenario);
    ck_assert_int_eq(decision_in(play).type, TYPES[_i].type);
    play_destroy(&play);
}
END_TEST

// O is the origin, d is 20, and A is robot 0, so B is (20, 0). The loop index is f.
START_TEST(type_o_targets_are_the_papers) {
    Play *play = play_new(
        "{faults: %d, crashed: [], robots: [[10,0],[-10,0],[-3,4.1],[-5.2,1],[-1,-6.3],[2.4,3],"
        "[-4,-2.7],[0.3,1.1],[-6.9,3.3],[1.7,-2],[-2.2,7.5]]}",
        _i);
    play_round(play);
    for (size_t i = 0; i < play->scenario.setup.count; i++) {
        Point p = play->run.world->positions[i];
        if (_i == 2) {
            ck_assert_double_eq_tol(p.x, 20, 1e-12);
            ck_assert_double_eq_tol(remainder(p.y, 20.0 / 11), 0, 1e-12);
            ck_assert_double_lt(fabs(p.y), 10);
        } else if (_i == 3) {
            ck_assert_double_eq_tol(point_length(p), 20, 1e-12);
        } else { // focus O and vertex B, between the ends of the latus rectum
            ck_assert_double_eq_tol(point_length(p), 40 - p.x, 1e-12);
            ck_assert_double_gt(p.x, 0);
        }
    }
    play_destroy(&play);
}
END_TEST

START_TEST(lemma_5_a_crashed_robot_on_the_pattern_is_off_its_uniform_points) {
    Play *play =
        play_new("{faults: 2, robots: [[2,-3],[7,5],[0,0],[9,0],[3,0],[11,0]], crashed: [0,3]}");
    play_round(play);
    Suspects suspects = decision_in(play).suspects;
    ck_assert(suspects.quasi_uniform);
    ck_assert_uint_eq(suspects.off_count, 1);
    ck_assert_uint_eq(suspects.count, 2);
    ck_assert_uint_eq(suspects.robots[0], 3);
    ck_assert_uint_eq(suspects.robots[1], 0);
    play_destroy(&play);
}
END_TEST

START_TEST(uniform_points_avoid_the_crossing) {
    Play *play = play_new("{faults: 2, robots: [[3,-4],[7,4],[0,0],[3,0],[11,0]]}");
    ck_assert_uint_eq(decision_in(play).uniform.count, 6); // the middle one of 5 would be (5, 0)
    play_destroy(&play);
}
END_TEST

START_TEST(a_wild_span_gives_way_to_an_arc_among_the_suspects) {
    Play *play =
        play_new("{faults: 3, robots: [[0,0],[4,1.00000001],[8,2],[1,5],[6,7.5],[3,-4],[9,-2.2]], "
                 "crashed: [0,1,2]}");
    play_round(play);
    ck_assert_int_eq(decision_in(play).uniform.span.kind, SPAN_BETWEEN_POINTS);
    play_to_end(play);
    ck_assert_int_eq(play->run.progress.outcome, OUTCOME_FORMED);
    ck_assert_double_lt(play->run.progress.extent, 9);
    play_destroy(&play);
}
END_TEST

#define OTHERS "[1.3,8.1],[9.2,-3.3],[-4.1,2.7],[5.5,6.4],[-2.6,-5.9],[7.7,1.9]"

static const struct {
    const char *name, *scenario;
    size_t rounds;
} FORMING[] = {
    {"diameter", "{faults: 2, robots: [[-20,0],[20,0]," OTHERS "], crashed: [0,1]}", 2},
    {"kite", "{faults: 4, robots: [[0,-7],[3,1],[0,4],[-3,1]," OTHERS "], crashed: [0,1,2,3]}", 2},
    {"kite along OA", "{faults: 4, robots: 14, layout: grid, crashed: [2,3,7,12]}", 2},
    {"collinear",
     "{faults: 5, robots: [[0,0],[2,1],[6,3],[-2,-1],[10,5]," OTHERS "], crashed: [0,1,2,3,4]}", 2},
    {"fewer", "{faults: 5, robots: 11, crashed: [3]}", 2},
    {"nobody", "{faults: 4, robots: 9, crashed: []}", 1},
    {"one mirror", "{faults: 4, robots: 10, layout: mirrored, seed: 3}", 2},
    {"two mirrored arcs",
     "{faults: 5, crashed: [0,2,4,6,7], robots: "
     "[[3.6,1.7],[-3.6,1.7],[-6.4,7.8],[6.4,7.8],[3.9,4],[-3.9,4],"
     "[1.1,-9],[-1.1,-9],[-0.39,-2.2],[0.39,-2.2],[0,1]]}",
     2},
    {"ring", "{faults: 2, robots: 12, layout: ring, crashed: [0,3]}", 3},
    {"grid", "{faults: 3, robots: 16, layout: grid, crashed: [0,6,13]}", 2},
    // Two crashed robots nearly in one place fix their conic badly. Its far parts are in doubt,
    {"close pair",
     "{faults: 5, crashed: [0,1,2,3,4], robots: [[1.7,-5.2],[1.69999983,-5.19999911],[9,8.3],"
     "[1.3,-0.2],[-5.7,-8.9],[9.7,-6.2],[6.6,-5.4],[1.7,0.3],[6.6,-8],[6.4,-2.9],[1.9,-6.2]]}",
     2},
    // and robots that went there are a little off a conic that is fitted through a few of them.
    {"close pair, late crash",
     "{faults: 5, crashed: [0,1,2,3], script: [{round: 2, robot: 4, action: crash}], robots: "
     "[[6.1,-0.3],[6.10000088,-0.29999997],[-2.5,2.9],[0.1,5.6],[-8.6,-4.4],[-0.7,-7.5],[-5,-8.6],"
     "[-9.8,-8.4],[0.4,7.7],[5.3,7.3],[3,-8.3],[-3.8,-7.3],[-2.7,-1.5],[-0.1,1.8],[1.5,-2.5],"
     "[-1.1,7],[3.3,-0.3],[3.5,-1.9],[-1.5,4.7],[0.1,-0.7],[-2.7,-6.7],[-8.7,-1.3],[-8.8,8]]}",
     3},
    {"map coordinates",
     "{faults: 2, crashed: [0,1], robots: [[512345.1,5301234.2],[512349.3,5301231],"
     "[512341,5301239.7],[512344.4,5301230.1],[512350.2,5301238.8]]}",
     2},
};

START_TEST(starts_that_the_paper_leaves_open_form) {
    for (size_t seed = 0; seed < 20; seed++) {
        Play *play = play_new("%s", FORMING[_i].scenario);
        play->scenario.setup.seed =
            seed; // the start has been drawn, so this changes only the frames
        play_to_end(play);
        const Progress *progress = &play->run.progress;
        ck_assert_msg(progress->outcome == OUTCOME_FORMED, "%s: %s", FORMING[_i].name,
                      progress->judged.reason);
        ck_assert_msg(progress->last_moving_round <= FORMING[_i].rounds, "%s took %zu rounds",
                      FORMING[_i].name, progress->last_moving_round);
        play_destroy(&play);
    }
}
END_TEST

static const struct {
    const char *scenario;
    Outcome outcome;
    const char *cause, *reason;
} FAILING[] = {
    {"{faults: 4, robots: [[0,0],[5,1],[7,4],[2,3]," OTHERS "], crashed: [0,1,2,3]}",
     OUTCOME_UNSOLVABLE, "no_pattern", "parallelogram"},
    {"{faults: 4, robots: [[0,0],[8,1],[3,7],[4,3]," OTHERS "], crashed: [0,1,2,3]}",
     OUTCOME_UNSOLVABLE, "no_pattern", "robot 3 is inside"},
    {"{faults: 5, robots: [[0,0],[1,5],[2,1],[6,3],[-3,4]," OTHERS "], crashed: [0,1,2,3,4]}",
     OUTCOME_UNSOLVABLE, "no_pattern", "robots 0, 2 and 3 are in a row"},
    {"{faults: 2, robots: 7, crashed: [0,1,2]}", OUTCOME_UNSOLVABLE, "no_pattern",
     "3 have crashed"},
    {"{faults: 1, robots: [[0,0],[1,2]], crashed: []}", OUTCOME_NOT_FORMED, "cycles", "back where"},
    {"{faults: 2, robots: [[0,0],[0,5],[2,1],[-2,1],[3,7],[-3,7]], crashed: [0,1]}",
     OUTCOME_NOT_FORMED, NULL, "mirror"},
    {"{faults: 3, robots: 6}", OUTCOME_NOT_FORMED, NULL, "Theorem 2"},
    {"{faults: 3, robots: 7, max_rounds: 1}", OUTCOME_NOT_FORMED, "round_limit", "by round 1"},
};

START_TEST(starts_that_cannot_form_say_why) {
    Play *play = play_new("%s", FAILING[_i].scenario);
    play_to_end(play);
    const Progress *progress = &play->run.progress;
    ck_assert_int_eq(progress->outcome, FAILING[_i].outcome);
    ck_assert_msg(strstr(progress->judged.reason, FAILING[_i].reason), "%s",
                  progress->judged.reason);
    if (FAILING[_i].cause) {
        ck_assert_str_eq(CAUSES[progress->judged.cause].in_run, FAILING[_i].cause);
    }
    play_destroy(&play);
}
END_TEST

START_TEST(theorem_1_the_first_move_cannot_depend_on_who_crashed) {
    const char *start = "faults: 2, robots: [[0,0],[6,1],[8,7],[1,5],[4,3]]";
    Play *plays[] = {play_new("{%s, crashed: [0,1]}", start),
                     play_new("{%s, crashed: [1,2]}", start)};
    play_round(plays[0]);
    play_round(plays[1]);
    ck_assert_mem_eq(plays[0]->run.world->positions + 3, plays[1]->run.world->positions + 3,
                     2 * sizeof(Point));
    for (size_t i = 0; i < 2; i++) {
        play_to_end(plays[i]);
        ck_assert_uint_eq(plays[i]->run.progress.last_moving_round, 2);
        play_destroy(&plays[i]);
    }
}
END_TEST

void paper_tests(TCase *tests) {
    tcase_add_loop_test(tests, definitions_1_to_3_classify_a_configuration, 0, LENGTH_OF(TYPES));
    tcase_add_loop_test(tests, type_o_targets_are_the_papers, 2, 6);
    tcase_add_test(tests, lemma_5_a_crashed_robot_on_the_pattern_is_off_its_uniform_points);
    tcase_add_test(tests, uniform_points_avoid_the_crossing);
    tcase_add_test(tests, a_wild_span_gives_way_to_an_arc_among_the_suspects);
    tcase_add_loop_test(tests, starts_that_the_paper_leaves_open_form, 0, LENGTH_OF(FORMING));
    tcase_add_loop_test(tests, starts_that_cannot_form_say_why, 0, LENGTH_OF(FAILING));
    tcase_add_test(tests, theorem_1_the_first_move_cannot_depend_on_who_crashed);
}
