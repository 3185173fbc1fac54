// Real programs, good and bad, behind robotd/program.
#include "common/clock.h"
#include "common/memory.h"
#include "robotd/decider/decider.h"
#include "robotd/program/answer.h"
#include "robotd/program/look_line.h"
#include "tests/unit/support.h"

#include <errno.h>
#include <jansson.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

// Only so that a hang fails.
static const double LONG = 120;

#define PYTHON(body) "exec python3 -c 'import json, os, sys, time\nfor line in sys.stdin: " body "'"
#define ECHO_LAST PYTHON("print(json.loads(line)[\"points\"][-1])")

static const Point THREE[] = {{1.5, -2}, {-0.0, 0}, {3, 4}};
static const View VIEW = {.faults = 1, .points = THREE, .count = 3, .random = -1};

static Decider *start(const char *command, double timeout) {
    Decider *program = allocate(1, sizeof *program);
    *program = decider_new(NULL, &(DeciderOptions){.program = command, .timeout = timeout});
    return program;
}

static void destroy(Decider *program) {
    decider_free(program);
    free(program);
}

static Point answer_to(Decider *program, const View *view) {
    Decision decision;
    Error error;
    ck_assert_msg(decider_decide(program, view, &decision, &error), "%s", error.message);
    return decision.to;
}

static const char *line_of(const View *view) {
    static char line[1024];
    ck_assert_uint_lt(look_line_room(view), sizeof line);
    size_t length = look_line_write(view, line);
    ck_assert_uint_lt(length, look_line_room(view));
    line[length] = '\0';
    return line;
}

START_TEST(a_look_has_the_robot_first_and_only_the_fields_of_its_model) {
    ck_assert_str_eq(line_of(&VIEW), "{\"faults\": 1, \"points\": [[0, 0], [1.5, -2], [3, 4]]}\n");
    View lit = {0, THREE + 1, 2, (int32_t[]){HIDDEN_LIGHT, 12}, 13, 4.25, 0};
    ck_assert_str_eq(line_of(&lit), "{\"faults\": 0, \"points\": [[0, 0], [3, 4]], \"lights\": "
                                    "[null, 12], \"visibility\": 4.25, \"random\": 0}\n");
}

START_TEST(numbers_read_back_to_the_same_doubles) {
    uint64_t state = 1;
    for (int i = 0; i < 60000; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        int exponent = i % 3 ? i % 131 - 65 : i % 2090 - 1070;
        double edge = i % 2 ? ldexp(1, exponent) : pow(10, i / 2 % 41 - 20);
        Point points[] = {{0, 0},
                          {ldexp((double)(state >> 11) * 0x1p-53, exponent),
                           -nextafter(edge, edge * (i / 82 % 3))}};
        char line[1024];
        json_t *look = json_loadb(line, look_line_write(&(View){0, points, 2}, line),
                                  JSON_DECODE_INT_AS_REAL, NULL);
        Point read = {0, 0};
        if (json_unpack(look, "{s[[FF][FF]]}", "points", &read.x, &read.y, &read.x, &read.y) ||
            !point_equal(read, points[1])) {
            ck_abort_msg("%a, %a came back as %a, %a", points[1].x, points[1].y, read.x, read.y);
        }
        json_decref(look);
    }
}

START_TEST(answers_are_read_strictly) {
    static const char *const GOOD[] = {"[1.5, -2]", " [15e-1,-2.0]\r", "{\"to\": [1.5, -2]}",
                                       "{\"light\": null, \"to\": [1.5, -2]}",
                                       "\033[1;39m[\033[0m1.5,-2]"};
    static const char *const BAD[] = {"",
                                      "[1]",
                                      "[1, 2, 3]",
                                      "[1, \"2\"]",
                                      "[nan, 0]",
                                      "[1e999, 0]",
                                      "[0, -1e121]",
                                      "(1, 2)",
                                      "[1, 2] [3, 4]",
                                      "{\"light\": 1}",
                                      "{\"to\": [1, 2], \"light\": 3}",
                                      "{\"to\": [1, 2], \"light\": -1}",
                                      "{\"to\": [1, 2], \"light\": 0.5}",
                                      "{\"to\": [1, 2], \"ligth\": 1}",
                                      "{\"to\": [1, 2], \"to\": [3, 4]}"};
    Decision decision;
    for (size_t i = 0; i < LENGTH_OF(GOOD); i++) {
        ck_assert_ptr_null(answer_parse(GOOD[i], strlen(GOOD[i]), 0, &decision, &(Why){""}));
        ck_assert(point_equal(decision.to, THREE[0]) && decision.light == SAME_LIGHT);
    }
    for (size_t i = 0; i < LENGTH_OF(BAD); i++) {
        ck_assert_msg(answer_parse(BAD[i], strlen(BAD[i]), 3, &decision, &(Why){""}), "%s", BAD[i]);
    }
    const char *lit = "{\"to\": [1, 2], \"light\": 2}";
    ck_assert_ptr_null(answer_parse(lit, strlen(lit), 3, &decision, &(Why){""}));
    ck_assert_int_eq(decision.light, 2);
    ck_assert_ptr_nonnull(answer_parse(lit, strlen(lit), 0, &decision, &(Why){""}));
}

static const char *const NEVER_FLUSH[] = {
    ECHO_LAST, PYTHON("sys.stdout.buffer.write(b\"[3, 4]\\n\")"), ECHO_LAST " | cat",
    "sed 's/.*/[3, 4]/'", // C's stdio
    "while read -r look; do echo debugging >&2; echo '[3, 4]'; done"};

START_TEST(a_program_need_not_flush) {
    Decider *program = start(NEVER_FLUSH[_i], LONG);
    for (int i = 0; i < 20; i++) {
        ck_assert(point_equal(answer_to(program, &VIEW), THREE[2]));
    }
    Error error;
    ck_assert(decider_finish(program, &error));
    destroy(program);
}

// Both the looks and the answers are many times what a pipe holds.
START_TEST(many_looks_in_flight_are_answered_in_order) {
    enum { LOOKS = 30000 };
    Decider *program = start("sed 's/.*\\(\\[.*\\]\\)\\].*/\\1/'", LONG);
    Error error;
    bool ok = true;
    for (int i = 0; ok && i < LOOKS; i++) {
        ok = decider_send(program, &(View){0, (Point[]){{0, 0}, {i, i / 7.0}}, 2}, &error);
    }
    for (int i = 0; ok && i < LOOKS; i++) {
        Decision decision;
        ok = decider_receive(program, &decision, &error) &&
             (point_equal(decision.to, (Point){i, i / 7.0}) || broken(&error, "answer %d", i));
    }
    ck_assert_msg(ok, "%s", error.message);
    destroy(program);
}

static const struct {
    const char *command;
    double timeout; // 0 for a long one
    const char *said[2];
} BROKEN[] = {
    {"/no/such/program", 0, {"could not be started", "/no/such/program"}},
    {PYTHON("1 / 0"), 0, {"status 1", "ZeroDivisionError"}},
    {"read -r look; kill -SEGV $$", 0, {"signal 11", "[[0, 0], [1.5, -2]"}},
    {"read -r look; echo '[0, 0]'", 0, {"status 0", "The look"}},
    {"sleep 1000 & read -r look; printf '[1,'", 0, {"status 0", "'[1,'"}},
    {"sleep 1000", 0.1, {"did not read", "0.1 s"}},
    {"cat >/dev/null", 0.5, {"within 0.5 s", "The look"}},
    {"read -r look; printf 'hel\\033[2Jlo\\377\\n'; cat", 0, {"'hel?[2Jlo?'", "[1.5, -2]"}},
    {"yes '[0, 0]'", 0, {"more than one line", "[0, 0]"}},
    {"read -r look; yes '[0, 0]'", 0, {"more than one line", "[0, 0]"}},
    {"read -r look; cat /dev/zero", 0, {"the program", "????"}},
    {"yes oops >&2", 0, {"floods its standard error", "oops\noops"}},
    {"echo '[0, 0]'; cat", 0, {"more than one line", "[0, 0]"}},
};

START_TEST(a_broken_program_gets_a_clear_error) {
    signal(SIGPIPE, SIG_DFL);
    Decider *program =
        start(BROKEN[_i].command, BROKEN[_i].timeout > 0 ? BROKEN[_i].timeout : LONG);
    Decision decision;
    Error error;
    for (int looks = 0; decider_decide(program, &VIEW, &decision, &error); looks++) {
        ck_assert_int_lt(looks, 1000);
    }
    ck_assert_int_eq(error.status, STATUS_BROKEN);
    ck_assert_msg(
        strstr(error.message, BROKEN[_i].said[0]) &&
            (strstr(error.message, BROKEN[_i].said[1]) || strstr(error.quoted, BROKEN[_i].said[1])),
        "%s", error.message);
    destroy(program);
}

// The stray line passes for the first answer, and the real one comes long after it.
START_TEST(a_stray_line_is_never_the_next_answer) {
    Decider *program =
        start("while read -r look; do echo '[7, 7]'; sleep 0.2; echo '[1, 1]'; done", LONG);
    Decision decision;
    Error error;
    if (decider_decide(program, &VIEW, &decision, &error)) {
        ck_assert(!(_i ? decider_finish(program, &error)
                       : decider_decide(program, &VIEW, &decision, &error)));
    }
    ck_assert_msg(strstr(error.message, "more than one line"), "%s", error.message);
    destroy(program);
}

START_TEST(a_wait_can_be_cut_short) {
    Error error;
    Decider *program = start("sleep 1000", 1000);
    atomic_bool cancelled = true;
    program->options.caller.cancelled = &cancelled;
    ck_assert(!decider_decide(program, &VIEW, &(Decision){0}, &error));
    ck_assert_int_eq(error.status, STATUS_CANCELLED);
    destroy(program);
}

// It answers with its own process id, and that of a child in another session.
static Point start_family(Decider **program) {
    *program = start(
        "trap '' TERM HUP; setsid sleep 1000 & read -r look; echo \"[$$, $!]\"; sleep 1000", LONG);
    Point pids = answer_to(*program, &VIEW);
    ck_assert(kill((pid_t)pids.x, 0) == 0 && kill((pid_t)pids.y, 0) == 0);
    return pids;
}

static bool are_gone(Point pids) {
    return kill((pid_t)pids.x, 0) != 0 && kill((pid_t)pids.y, 0) != 0;
}

START_TEST(nothing_outlives_the_program) {
    signal(SIGCHLD, _i ? SIG_IGN : SIG_DFL); // as if something else reaped our children
    Decider *program = NULL;
    Point pids = start_family(&program);
    destroy(program);
    ck_assert(are_gone(pids));
    ck_assert(waitpid(-1, NULL, WNOHANG) < 0 && errno == ECHILD);
}

START_TEST(nothing_outlives_a_killed_owner) {
    int channel[2];
    ck_assert_int_eq(pipe(channel), 0);
    Point pids;
    pid_t owner = fork();
    if (owner == 0) {
        Decider *program = NULL;
        pids = start_family(&program);
        setpgid(0, 0);
        kill(write(channel[1], &pids, sizeof pids) > 0 ? 0 : getpid(), SIGKILL);
    }
    close(channel[1]);
    ck_assert_int_eq(read(channel[0], &pids, sizeof pids), sizeof pids);
    waitpid(owner, NULL, 0);
    for (double end = clock_seconds() + LONG; !are_gone(pids); usleep(2000)) {
        ck_assert(clock_seconds() < end);
    }
}

static void *start_in_thread(void *unused) {
    (void)unused;
    Error error;
    Decider *program = start("sed 's/.*/[3, 4]/'", LONG);
    for (int i = 0; i < 200; i++) {
        decider_decide(program, &VIEW, &(Decision){0}, &error);
    }
    return program;
}

START_TEST(programs_run_side_by_side_and_outlive_their_threads) {
    pthread_t threads[6];
    for (size_t i = 0; i < LENGTH_OF(threads); i++) {
        pthread_create(&threads[i], NULL, start_in_thread, NULL);
    }
    for (size_t i = 0; i < LENGTH_OF(threads); i++) {
        void *result = NULL;
        pthread_join(threads[i], &result);
        Decider *program = result;
        ck_assert(point_equal(answer_to(program, &VIEW), THREE[2]));
        destroy(program);
    }
}

void program_tests(TCase *tests) {
    tcase_add_test(tests, a_look_has_the_robot_first_and_only_the_fields_of_its_model);
    tcase_add_test(tests, numbers_read_back_to_the_same_doubles);
    tcase_add_test(tests, answers_are_read_strictly);
    tcase_add_loop_test(tests, a_program_need_not_flush, 0, LENGTH_OF(NEVER_FLUSH));
    tcase_add_test(tests, many_looks_in_flight_are_answered_in_order);
    tcase_add_loop_test(tests, a_broken_program_gets_a_clear_error, 0, LENGTH_OF(BROKEN));
    tcase_add_loop_test(tests, a_stray_line_is_never_the_next_answer, 0, 2);
    tcase_add_test(tests, a_wait_can_be_cut_short);
    tcase_add_loop_test(tests, nothing_outlives_the_program, 0, 2);
    tcase_add_test(tests, nothing_outlives_a_killed_owner);
    tcase_add_test(tests, programs_run_side_by_side_and_outlive_their_threads);
}
