#include "robotd/algorithm/conic_sensors/formed.h"

#include "common/geometry/enclosing.h"
#include "robotd/algorithm/conic/recognise.h"
#include "robotd/algorithm/conic_sensors/regression.h"

// In slacks: a swarm whose misses have a larger root mean square is not worth a fit.
static const double ON_AVERAGE = 0.7;

bool is_one_place(const Sight *sight, const Point *points, size_t count) {
    return sight->is_exact ? points_extent(points, count) == 0
                           : enclosing_circle(points, count).radius <= sight_slack(sight);
}

static bool reaches(const Sight *sight, Order order, Quadric start) {
    return regression_reaches(order, sight->swarm.points, sight->swarm.count, sight_slack(sight),
                              &start);
}

// A needle is all but two parallel lines, and no curve through four badly seen points is near it.
static bool is_near_needle(const Sight *sight) {
    const Point *sample = sight->swarm.sample;
    bool is_near = false;
    for (size_t j = 1; j < PARABOLA_POINTS && j < sight->swarm.sample_count; j++) {
        for (size_t i = 0; i < j && !is_near; i++) {
            Point way = point_sub(sample[j], sample[i]);
            Point aside = sample[i];
            for (const Point *next = sample; next < sample + sight->swarm.sample_count; next++) {
                bool is_farther = fabs(point_turn(sample[i], sample[j], *next)) >
                                  fabs(point_turn(sample[i], sample[j], aside));
                aside = is_farther ? *next : aside;
            }
            is_near = reaches(sight, PARABOLA_POINTS,
                              pair_of_lines(sample[i], sample[j], aside, point_add(aside, way)));
        }
    }
    return is_near;
}

// A fit finds only the best curve near its start, and a wrong "no" breaks up the swarm. So the
// curves through a few robots that are far apart are tried as starts too.
static bool is_near_order(const Sight *sight, Order order, Quadric guess) {
    const Configuration *swarm = &sight->swarm;
    bool is_near = reaches(sight, order, guess);
    for (size_t first = 0; order >= PARABOLA_POINTS && first < 2; first++) {
        Conic conics[2];
        size_t count = !is_near && first + order <= swarm->sample_count
                           ? conics_through(order, swarm->sample + first, conics)
                           : 0;
        for (size_t i = 0; i < count && !is_near; i++) {
            is_near = reaches(sight, order, quadric_of(&conics[i]));
        }
    }
    return is_near || (order == PARABOLA_POINTS && is_near_needle(sight));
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
    // Where no curve of one order is near, none of a lower one is.
    for (Order order = (Order)swarm->faults; order >= LINE_POINTS; order--) {
        Quadric guess;
        if (!regression_guess(order, swarm->points, swarm->count, ON_AVERAGE * sight_slack(sight),
                              &guess)) {
            return false;
        }
        if (is_near_order(sight, order, guess)) {
            return true;
        }
    }
    return false;
}
