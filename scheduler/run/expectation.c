#include "scheduler/run/expectation.h"

#include <string.h>

static const Expectation USUAL = {
    .outcome = OUTCOME_FORMED, .shape = SHAPE_COUNT, .rounds = FOREVER, .lost = FOREVER};

static void check_word(const char *what, const char *expected, const char *found, Notes *unmet) {
    if (expected && (!found || strcmp(expected, found) != 0)) {
        notes_add(unmet, "expected the %s %s, got %s", what, expected, found ? found : "none");
    }
}

static void check_most(size_t most, const char *what, size_t found, Notes *unmet) {
    if (found > most) {
        notes_add(unmet, "expected at most %zu %s, got %zu", most, what, found);
    }
}

void run_list_unmet(const Run *run, Notes *unmet) {
    const Progress *progress = &run->progress;
    const Expectation *expect = run->scenario->expect.given ? &run->scenario->expect : &USUAL;
    bool formed = progress->outcome == OUTCOME_FORMED;
    Cause cause = progress->judged.cause;
    const Outline *outline = &progress->judged.outline;
    check_word("outcome", OUTCOME_NAMES[expect->outcome],
               run_is_open(run) ? NULL : OUTCOME_NAMES[progress->outcome], unmet);
    check_word("cause", CAUSES[expect->cause].in_run, CAUSES[cause].in_run, unmet);
    check_word("shape", expect->shape == SHAPE_COUNT ? NULL : SHAPE_NAMES[expect->shape],
               formed && outline->present ? SHAPE_NAMES[outline->conic.shape] : NULL, unmet);
    check_most(expect->rounds, expect->rounds == 1 ? "round" : "rounds",
               progress->last_moving_round, unmet);
    check_most(expect->lost, "lost", run->lost.count, unmet);
    // An accident must not pass for the failure that a test is about.
    if (cause == CAUSE_LOST && run->lost.count > 0 && expect->lost == FOREVER && !expect->cause &&
        progress->outcome == expect->outcome) {
        notes_add(unmet, "expected no failure through lost robots");
    }
}

bool run_passed(const Run *run) {
    Notes unmet = {0};
    run_list_unmet(run, &unmet);
    bool passed = unmet.count == 0;
    notes_free(&unmet);
    return passed;
}
