// Pattanayak, Foerster, Mandal and Schmid, "Conic Formation in Presence of Faulty Robots".
// docs/algorithm.md maps the paper to this folder and lists where we depart from it.
#include "robotd/algorithm/conic/plan.h"

#include "common/geometry/crowd.h"

static const Point STAY = {0, 0};
// Leaves room to multiply by a count, or to divide by a tolerance, within the doubles.
static const double LARGEST_SQUARE = 1e280;

// Section 3: with two places, go to the other; with more, to the centre of the enclosing circle.
static void gather(const View *view, ConicPlan *plan) {
    plan->type = TYPE_TERMINAL;
    for (size_t i = 0; i < view->count; i++) {
        Point point = view->points[i];
        if (point_equal(point, STAY) || point_equal(point, plan->destination)) {
            continue;
        }
        if (plan->type == TYPE_I) {
            plan->type = TYPE_O;
            plan->destination = enclosing_circle(view->points, view->count).centre;
            return;
        }
        plan->type = TYPE_I;
        plan->destination = point;
    }
}

// A view whose squared distances would underflow or overflow cannot be computed with.
static bool has_size(const View *view) {
    double reach = 0;
    if (view->count > 0) {
        crowd_farthest(view->points, view->count, view->points[0], &reach);
    }
    return reach > 1 / LARGEST_SQUARE && reach < LARGEST_SQUARE;
}

static ConfigurationType classify(const Configuration *configuration, ConicPlan *plan,
                                  Scratch scratch) {
    if (is_terminal(configuration, &plan->current)) {
        return TYPE_TERMINAL;
    }
    Candidate candidates[MAX_CANDIDATES];
    size_t count = find_candidates(configuration, candidates, scratch);
    if (count == 1 && candidates[0].off_count == 0) {
        plan->current = candidates[0].conic;
        return TYPE_TERMINAL;
    }
    if (type_i_plan(configuration, candidates, count, plan, scratch)) {
        return TYPE_I;
    }
    type_o_plan(configuration, plan);
    return TYPE_O;
}

void conic_plan(const View *view, ConicPlan *plan, Scratch scratch) {
    *plan = (ConicPlan){.type = TYPE_TERMINAL, .symmetry.order = 1, .destination = STAY};
    if (view->faults == 1) {
        gather(view, plan);
    } else if (view->faults > 1 && view->faults <= MAX_FAULTS && has_size(view)) {
        Configuration configuration = configuration_of(view, &scratch);
        plan->symmetry = configuration.symmetry;
        plan->type = classify(&configuration, plan, scratch);
        if (plan->type != TYPE_TERMINAL) {
            Point own = uniform_point(&plan->uniform, plan->uniform.own);
            plan->destination = frame_out(&configuration.symmetry.frame, own);
        }
    }
    if (!point_finite(plan->destination)) {
        plan->destination = STAY;
    }
}

static Decision decide(const View *view, Scratch scratch) {
    ConicPlan plan;
    conic_plan(view, &plan, scratch);
    return go_to(plan.destination);
}

static const char *why(const View *view, Scratch scratch) {
    ConicPlan plan;
    conic_plan(view, &plan, scratch);
    return plan.type == TYPE_TERMINAL ? "terminal" : plan.type == TYPE_I ? "Type I" : "Type O";
}

const Algorithm CONIC_ALGORITHM = {
    .name = "conic",
    .decide = decide,
    .why = why,
    .summary = "the paper's two rounds to a conic through the crashed robots",
    .needs = {.schedule = "fsync", .rigid_moves = true, .full_sight = true, .exact_sight = true},
    .most_faults = MAX_FAULTS};

bool conic_identify(const View *view, Conic *pattern, Suspects *crashed, Scratch scratch) {
    ConicPlan plan;
    conic_plan(view, &plan, scratch);
    if (plan.type != TYPE_TERMINAL || plan.current.shape == SHAPE_POINT) {
        return false;
    }
    Configuration configuration = configuration_of(view, &scratch);
    *crashed = suspects_of(&configuration, &(Candidate){.conic = plan.current}, scratch);
    *pattern = conic_out(&configuration.symmetry.frame, plan.current);
    return true;
}
