// Type I (Section 5.2): go to a uniform point of the pattern through the suspects.
#include "robotd/algorithm/conic/plan.h"
#include "robotd/algorithm/conic/target.h"

static double suspects_key(const Configuration *configuration, const Suspects *suspects) {
    double sum = 0;
    for (size_t i = 0; i < suspects->count; i++) {
        sum += exp(point_key(configuration->points[suspects->robots[i]]));
    }
    return sum;
}

// Prefers a pattern whose robots are on uniform points: they made it, and chance did not.
static bool is_likelier(const Configuration *configuration, const Suspects *a, const Suspects *b) {
    if (a->quasi_uniform != b->quasi_uniform) {
        return a->quasi_uniform;
    }
    if (a->off_count != b->off_count) {
        return a->off_count < b->off_count;
    }
    if (a->steps != b->steps) {
        return a->steps < b->steps;
    }
    return suspects_key(configuration, a) < suspects_key(configuration, b);
}

bool type_i_plan(const Configuration *configuration, const Candidate *candidates, size_t count,
                 ConicPlan *plan, Scratch scratch) {
    bool found = false;
    Span span;
    for (size_t i = 0; i < count; i++) {
        // With one pattern and f robots off it, the uniform points have nothing to add.
        bool plain = count == 1 && candidates[i].off_count == configuration->faults;
        Suspects suspects = plain ? suspects_off(&candidates[i])
                                  : suspects_of(configuration, &candidates[i], scratch);
        Span trial;
        DefiningPoints defining;
        if ((!found || is_likelier(configuration, &suspects, &plan->suspects)) &&
            target_of_suspects(configuration, &suspects, &trial, &defining, scratch)) {
            found = true;
            span = trial;
            plan->current = candidates[i].conic;
            plan->suspects = suspects;
            plan->defining = defining;
        }
    }
    if (found) {
        plan->uniform = uniform_points_on(&span, configuration);
        uniform_points_avoid(&plan->uniform, configuration, &plan->current, scratch);
    }
    return found;
}
