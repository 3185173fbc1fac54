// A callback, as what answers the looks of a run.
#include "robotd/decider/decider.h"
#include "scheduler/run/expectation.h"
#include "scheduler/swarm/local.h"
#include "tests/unit/support.h"

#include <string.h>

typedef struct {
    atomic_size_t calls, strangers; // looks whose first point was not the robot, or with no coin
    size_t fails_at;
    int failure; // or 0, for the answer below
    cs_move wrong;
    atomic_bool cancelled;
} Rule;

static int go_to_centroid(void *context, const cs_look *look, cs_move *move) {
    Rule *rule = context;
    for (size_t i = 0; i < look->count; i++) {
        move->to.x += look->points[i].x / (double)look->count;
        move->to.y += look->points[i].y / (double)look->count;
    }
    rule->strangers += look->points[0].x != 0 || look->points[0].y != 0 || look->random < 0;
    if (++rule->calls != rule->fails_at) {
        return 0;
    }
    *move = rule->wrong;
    return rule->failure;
}

// The scenario's own algorithm would not gather them in a round.
static Play *play_with(Rule *rule, size_t robots) {
    Play *play =
        play_new("{robots: %zu, faults: 0, algorithm: go-to-centre, visibility: 1e9}", robots);
    DeciderOptions decider = {
        .callback = go_to_centroid, .context = rule, .caller.cancelled = &rule->cancelled};
    swarm_destroy(&play->swarm);
    play->swarm =
        local_swarm_new(play->scenario.algorithm,
                        &(LocalOptions){.decider = decider, .robots = robots, .threads = 3});
    return play;
}

static const size_t SIZES[] = {5, 600}; // the second is shared among threads

START_TEST(a_callback_takes_the_place_of_the_algorithm) {
    Rule rule = {0};
    Play *play = play_with(&rule, SIZES[_i]);
    Point mean = {0, 0};
    for (size_t i = 0; i < SIZES[_i]; i++) {
        mean = point_add(mean, point_scale(play->run.world->shown[i], 1 / (double)SIZES[_i]));
    }
    play_round(play);
    for (size_t i = 0; i < SIZES[_i]; i++) {
        assert_near(play->run.world->shown[i], mean, 1e-9);
    }
    ck_assert(rule.calls >= SIZES[_i] && rule.strangers == 0);
    play_destroy(&play);
}

static const struct {
    int failure;
    cs_move wrong;
    const char *said;
} ENDS[] = {{.failure = 1, .said = "round 1, robot "},
            {.wrong.to.y = NAN, .said = "not finite"},
            {.wrong.light = 2, .said = "light 2"}};

START_TEST(a_callback_may_fail) {
    Rule rule = {.fails_at = 3, .failure = ENDS[_i / 2].failure, .wrong = ENDS[_i / 2].wrong};
    Play *play = play_with(&rule, SIZES[_i % 2]);
    Error error;
    ck_assert(!run_play(&play->run, play->swarm, NULL, &error));
    ck_assert_int_eq(error.status, STATUS_BROKEN);
    ck_assert_msg(strstr(error.message, ENDS[_i / 2].said), "%s", error.message);
    play_destroy(&play);
}

START_TEST(a_flag_cancels_its_own_run_alone) {
    Rule rules[] = {{.cancelled = true}, {.cancelled = false}};
    Play *plays[] = {play_with(&rules[0], 5), play_with(&rules[1], 5)};
    Error error;
    ck_assert(!run_play(&plays[0]->run, plays[0]->swarm, NULL, &error));
    ck_assert_int_eq(error.status, STATUS_CANCELLED);
    play_to_end(plays[1]);
    ck_assert(run_passed(&plays[1]->run));
    play_destroy(&plays[0]);
    play_destroy(&plays[1]);
}

void decider_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_callback_takes_the_place_of_the_algorithm, 0, LENGTH_OF(SIZES));
    tcase_add_loop_test(tests, a_callback_may_fail, 0, 2 * LENGTH_OF(ENDS));
    tcase_add_test(tests, a_flag_cancels_its_own_run_alone);
}
