#include "scheduler/scenario/decode_expect.h"

#include "common/bounds.h"
#include "scheduler/input/fields.h"

static bool decode_cause(const Node *node, Cause *cause, Error *error) {
    const char *names[CAUSE_COUNT + 1] = {0};
    Cause causes[CAUSE_COUNT + 1] = {CAUSE_NONE};
    size_t count = 0;
    for (Cause each = CAUSE_NONE; each < CAUSE_COUNT; each++) {
        if (CAUSES[each].in_run) {
            causes[count] = each;
            names[count++] = CAUSES[each].in_run;
        }
    }
    size_t chosen = count;
    bool ok = field_choice(node, "cause", NAMES(names), &chosen, error);
    *cause = causes[chosen];
    return ok;
}

bool expectation_decode(const Node *node, Expectation *expect, Error *error) {
    static const char *const KEYS[] = {"outcome", "cause", "shape", "rounds", "lost", NULL};
    if (field_is_empty(node)) {
        return true;
    }
    *expect = (Expectation){.given = true, .rounds = FOREVER, .lost = FOREVER};
    bool word = node->kind == NODE_SCALAR;
    if ((!word && !field_keys(node, "expect", NAMES(KEYS), error)) ||
        !decode_cause(node_get(node, "cause"), &expect->cause, error)) {
        return false;
    }
    Outcome implied = expect->cause ? outcome_of_cause(expect->cause) : OUTCOME_FORMED;
    size_t outcome = implied;
    size_t shape = SHAPE_COUNT;
    if (!field_choice(word ? node : node_get(node, "outcome"), "outcome", NAMES(OUTCOME_NAMES),
                      &outcome, error) ||
        !field_choice(node_get(node, "shape"), "shape", NAMES(SHAPE_NAMES), &shape, error) ||
        !field_whole(node_get(node, "rounds"), "rounds", 0, MAX_ROUNDS, &expect->rounds, error) ||
        !field_whole(node_get(node, "lost"), "lost", 0, MAX_ROBOTS, &expect->lost, error)) {
        return false;
    }
    expect->outcome = (Outcome)outcome;
    expect->shape = (Shape)shape;
    if (expect->cause && outcome != implied) {
        return node_error(node, error, "a run with the cause %s has the outcome %s",
                          CAUSES[expect->cause].in_run, OUTCOME_NAMES[implied]);
    }
    return shape == SHAPE_COUNT || outcome == OUTCOME_FORMED ||
           node_error(node, error, "only a formed run has a shape");
}
