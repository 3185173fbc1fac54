#include "scheduler/suite/runner.h"

#include "common/clock.h"
#include "common/log.h"
#include "common/memory.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/report/console.h"

#include <poll.h>
#include <signal.h>
#include <string.h>

enum { GLANCE_MS = 20, MOST_LOG_LINES = 12 };
// In seconds: how long an interrupted run may take to send its robots home.
static const double LAST_PATIENCE = 10;

typedef struct {
    Suite *suite;
    const RunnerOptions *options;
    Job *jobs;
    size_t next, shown; // the first test that is not started, and that has no line yet
} Runner;

static void print_indented(const char *mark, const char *text, size_t length) {
    char *line = format_text("%.*s", (int)length, text);
    text_disarm(line);
    printf("         %s%s\n", mark, line);
    free(line);
}

static void print_log(const char *log, const char *verdict) {
    size_t lines = 0;
    for (const char *at = log; *at; at++) {
        lines += *at == '\n' || !at[1];
    }
    if (lines > MOST_LOG_LINES) {
        print_indented("| ", "...", 3);
    }
    for (const char *line = log; *line; line += *line == '\n') {
        size_t length = strcspn(line, "\n");
        bool repeats_verdict = memmem(line, length, verdict, strlen(verdict)) != NULL;
        if (lines-- <= MOST_LOG_LINES && !repeats_verdict) {
            print_indented("| ", line, length);
        }
        line += length;
    }
}

static void print_test(const Test *test, bool shows_logs) {
    static const char *const WORDS[] = {"passed", "FAILED", "ERROR", "skipped"};
    static const char *const TINTS[] = {"\033[32m", "\033[1;31m", "\033[1;31m", "\033[33m"};
    bool colour = console_has_colour();
    char *name = test_name(test);
    size_t length = strlen(test->file->path);
    // A message about a file begins with its name already.
    bool is_named =
        strncmp(test->verdict, test->file->path, length) == 0 && test->verdict[length] == ':';
    char *line = is_named && !test->has_seed ? copy_text(test->verdict)
                                             : format_text("%s: %s", name, test->verdict);
    text_disarm(line);
    printf("%s%-7s%s  %s\n", colour ? TINTS[test->state] : "", WORDS[test->state],
           colour ? "\033[0m" : "", line);
    if (test->log && (test->state != TEST_PASSED || shows_logs)) {
        print_log(test->log, test->verdict);
    }
    if (test->player) {
        print_indented("see ", test->player, strlen(test->player));
    }
    fflush(stdout);
    free(line);
    free(name);
}

static void print_total(const Suite *suite) {
    size_t errors = suite_count(suite, TEST_ERROR);
    printf("%zu passed, %zu failed, %zu error%s, %zu skipped in %.1f s\n",
           suite_count(suite, TEST_PASSED), suite_count(suite, TEST_FAILED), errors,
           errors == 1 ? "" : "s", suite_count(suite, TEST_SKIPPED), suite->seconds);
}

static void feed(Runner *self, Job *job) {
    for (; !job->test && self->next < self->suite->count; self->next++) {
        Test *test = &self->suite->tests[self->next];
        if (test->state == TEST_PENDING) {
            job_start(job, test, self->options->artifacts);
        }
    }
}

// With a `signal`, the runs get that and no more are started. Returns whether any is still going.
static bool tend(Runner *self, int signal) {
    bool busy = false;
    for (Job *job = self->jobs; job < self->jobs + self->options->jobs; job++) {
        job_tend(job);
        if (!signal && interrupt_check(&(Error){0})) {
            feed(self, job);
        } else if (signal && job->test) {
            kill(job->process, signal);
        }
        busy |= job->test != NULL;
    }
    // In the suite's order, so that the output does not depend on which run is faster.
    const Test *tests = self->suite->tests;
    while (self->shown < self->next && tests[self->shown].state != TEST_PENDING) {
        print_test(&tests[self->shown++], self->options->shows_logs);
    }
    if (busy && !interrupt_take_child_event()) {
        poll(NULL, 0, GLANCE_MS);
    }
    return busy;
}

// A report that had only passes and skipped tests would look like a success.
static void give_up_the_rest(Suite *suite, const Error *interruption) {
    bool has_error = suite_count(suite, TEST_ERROR) > 0;
    for (Test *test = suite->tests; test < suite->tests + suite->count; test++) {
        if (test->state == TEST_PENDING) {
            test->state = has_error ? TEST_SKIPPED : TEST_ERROR;
            test->verdict = format_text("not started: %s", interruption->message);
            has_error = true;
        }
    }
}

bool suite_run(Suite *suite, const RunnerOptions *options, Error *error) {
    Runner self = {
        .suite = suite, .options = options, .jobs = allocate(options->jobs, sizeof(Job))};
    double began = clock_seconds();
    while (tend(&self, 0) && interrupt_check(error)) {
    }
    bool whole = interrupt_check(error);
    if (!whole) {
        double deadline = clock_seconds() + LAST_PATIENCE;
        while (tend(&self, clock_seconds() < deadline ? SIGTERM : SIGKILL)) {
        }
        give_up_the_rest(suite, error);
    }
    suite->seconds = clock_seconds() - began;
    print_total(suite);
    free(self.jobs);
    return whole;
}
