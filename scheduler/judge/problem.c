#include "scheduler/judge/problem.h"

#include "scheduler/world/byzantine.h"

#include <string.h>

const Goal *const GOALS[] = {
#define GOAL(name) &(name),
#include "scheduler/judge/goals.def"
    NULL};

const Invariant *const INVARIANTS[] = {
#define INVARIANT(name) &(name),
#include "scheduler/judge/invariants.def"
    NULL};

const Goal *goal_named(const char *name) {
    const Goal *const *row = GOALS;
    while (*row && strcmp((*row)->name, name) != 0) {
        row++;
    }
    return *row ? *row : GOALS[0];
}

bool invariants_allow_one_by_one(const Problem *problem) {
    bool all = true;
    for (unsigned left = problem->always; left; left &= left - 1) {
        all &= INVARIANTS[__builtin_ctz(left)]->allows_one_by_one;
    }
    return all;
}

unsigned invariants_symmetries(const Problem *problem) {
    unsigned symmetries = problem->judge->present ? problem->judge->symmetries : BY_ANY;
    for (unsigned left = problem->always; left; left &= left - 1) {
        const Invariant *invariant = INVARIANTS[__builtin_ctz(left)];
        symmetries &= invariant->symmetries;
        for (const KeyRow *key = invariant->keys; key && key->name; key++) {
            bool fixes_scale = key->is_length && settings_number(problem->settings, key) > 0;
            symmetries &= fixes_scale ? BY_ANY & ~BY_SCALE : BY_ANY;
        }
    }
    return symmetries;
}

static const KeyRow *row_named(const KeyRow *rows, const char *name) {
    while (rows && rows->name && strcmp(rows->name, name) != 0) {
        rows++;
    }
    return rows && rows->name ? rows : NULL;
}

const KeyRow *problem_key(const Problem *problem, const char *name) {
    const KeyRow *key = row_named(problem->goal->keys, name);
    for (unsigned left = problem->always; left && !key; left &= left - 1) {
        key = row_named(INVARIANTS[__builtin_ctz(left)]->keys, name);
    }
    return key;
}

// Free `rest` after it.
static Evidence for_goal(const Evidence *evidence, World *rest) {
    Evidence others = *evidence;
    *rest = world_without_byzantine(evidence->world);
    others.world = rest;
    return others;
}

double problem_miss(const Evidence *evidence) {
    World rest;
    Evidence others = for_goal(evidence, &rest);
    double miss = others.problem.goal->miss ? others.problem.goal->miss(&others) : NAN;
    world_without_byzantine_free(&rest);
    return miss;
}

bool problem_outline(const Evidence *evidence, Outline *outline) {
    World rest;
    Evidence others = for_goal(evidence, &rest);
    bool met = others.problem.goal->is_met(&others, outline);
    world_without_byzantine_free(&rest);
    return met && outline->present;
}

Sketch problem_sketch(const Evidence *evidence) {
    Sketch sketch = {0};
    if (evidence->problem.goal->draw) {
        World rest;
        Evidence others = for_goal(evidence, &rest);
        others.problem.goal->draw(&others, &sketch);
        world_without_byzantine_free(&rest);
    }
    for (unsigned left = evidence->problem.always; left; left &= left - 1) {
        const Invariant *invariant = INVARIANTS[__builtin_ctz(left)];
        if (invariant->draw) {
            invariant->draw(evidence, &sketch);
        }
    }
    return sketch;
}
