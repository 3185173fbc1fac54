// Pattanayak, Foerster, Mandal and Schmid, "Conic Formation in Presence of Faulty Robots".
// docs/algorithm.md maps the paper to this folder and lists where we depart from it.
#include "robotd/algorithm/decision.h"

#include "common/geometry/crowd.h"

static const Point STAY = {0, 0};

// Section 3: with two places, go to the other; with more, to the centre of the enclosing circle.
static void gather(const View *view, Decision *decision) {
    decision->type = TYPE_TERMINAL;
    for (size_t i = 0; i < view->count; i++) {
        Point point = view->points[i];
        if (point_equal(point, STAY) || point_equal(point, decision->destination)) {
            continue;
        }
        if (decision->type == TYPE_I) {
            decision->type = TYPE_O;
            decision->destination = enclosing_circle(view->points, view->count).centre;
            return;
        }
        decision->type = TYPE_I;
        decision->destination = point;
    }
}

// A view so small or so large that its squares leave the doubles has no geometry left.
static bool has_size(const View *view) {
    double reach = 0;
    crowd_farthest(view->points, view->count, STAY, &reach);
    return reach > 1e-280 && reach < 1e280;
}

static ConfigurationType plan(const Configuration *configuration, Decision *decision,
                              Scratch scratch) {
    if (is_terminal(configuration, &decision->current)) {
        return TYPE_TERMINAL;
    }
    Candidate candidates[MAX_CANDIDATES];
    size_t count = find_candidates(configuration, candidates, scratch);
    if (count == 1 && candidates[0].off_count == 0) {
        decision->current = candidates[0].conic;
        return TYPE_TERMINAL;
    }
    if (type_i_plan(configuration, candidates, count, decision, scratch)) {
        return TYPE_I;
    }
    type_o_plan(configuration, decision);
    return TYPE_O;
}

void conic_decide(const View *view, Decision *decision, Scratch scratch) {
    *decision = (Decision){.type = TYPE_TERMINAL, .symmetry.order = 1, .destination = STAY};
    if (view->faults == 1) {
        gather(view, decision);
    } else if (has_size(view)) {
        Configuration configuration = configuration_of(view, &scratch);
        decision->symmetry = configuration.symmetry;
        decision->type = plan(&configuration, decision, scratch);
        if (decision->type != TYPE_TERMINAL) {
            Point own = uniform_point(&decision->uniform, decision->uniform.own);
            decision->destination = frame_out(&configuration.symmetry.frame, own);
        }
    }
    if (!point_finite(decision->destination)) {
        decision->destination = STAY;
    }
}

Point conic_move(const View *view, Scratch scratch) {
    Decision decision;
    conic_decide(view, &decision, scratch);
    return decision.destination;
}

bool conic_identify(const View *view, Conic *pattern, Suspects *crashed, Scratch scratch) {
    Decision decision;
    conic_decide(view, &decision, scratch);
    if (decision.type != TYPE_TERMINAL || decision.current.shape == SHAPE_POINT) {
        return false;
    }
    Configuration configuration = configuration_of(view, &scratch);
    *crashed = suspects_of(&configuration, &(Candidate){.conic = decision.current}, scratch);
    *pattern = conic_out(&configuration.symmetry.frame, decision.current);
    return true;
}
