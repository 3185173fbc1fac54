#include "robotd/algorithm/conic_sensors/formed.h"

#include "common/geometry/enclosing.h"
#include "robotd/algorithm/conic/recognise.h"
#include "robotd/algorithm/conic_sensors/regression.h"

bool is_one_place(const Sight *sight, const Point *points, size_t count) {
    return sight->is_exact ? points_extent(points, count) == 0
                           : enclosing_circle(points, count).radius <= sight_slack(sight);
}

// A fit finds only the best curve near its start, and a wrong "no" breaks up the swarm. So the
// curves through a few robots that are far apart are tried as starts too.
static bool is_near_order(const Configuration *swarm, Order order, double slack) {
    Quadric curve;
    // The guess is summed from squares, which keep only half of the digits.
    if (regression_guess(order, swarm->points, swarm->count, &curve) > slack + 1e-6) {
        return false;
    }
    bool is_near = regression_reaches(order, swarm->points, swarm->count, slack, &curve);
    for (size_t first = 0; !is_near && first < 3 && first + order <= swarm->sample_count; first++) {
        Conic conics[2];
        size_t count = conics_through(order, swarm->sample + first, conics);
        for (size_t i = 0; i < count && !is_near; i++) {
            curve = quadric_of(&conics[i]);
            is_near = regression_reaches(order, swarm->points, swarm->count, slack, &curve);
        }
    }
    return is_near;
}

bool seems_formed(const Sight *sight) {
    const Configuration *swarm = &sight->swarm;
    Conic pattern;
    if (swarm->faults == 1) {
        return is_one_place(sight, swarm->points, swarm->count);
    }
    if (sight->is_exact) {
        return is_terminal(swarm, &pattern);
    }
    bool is_near = false;
    for (Order order = swarm->faults; order >= LINE_POINTS && !is_near; order--) {
        is_near = is_near_order(swarm, order, sight_slack(sight));
    }
    return is_near;
}
