#include "robotd/algorithm/conic_sensors/sight.h"

#include "common/geometry/tolerance.h"

// A robot misses its point by one error, and is then seen with another. In sigmas, the two make:
static const double SEEN_MISS = 1.55;
// About one round in so many has a look that goes beyond the slack.
static const double CALM_ROUNDS = 1e3;
// No sensor is better than the arithmetic that follows it.
static const double LEAST_SIGMA = 1.3e-14;

static double coin_of(const View *view, double radius) {
    double sum = 0;
    for (size_t i = 0; i < view->count && i < 3; i++) {
        sum = 1.7 * sum + point_key(view->points[i]) / radius;
    }
    return sin(1013 * (sum + log(radius)));
}

Choice sight_follow(Rule *rule, const View *view, Scratch scratch) {
    Choice still = {"formed", {0, 0}, SAME_LIGHT};
    // Beyond these sizes, squares of distances leave the doubles.
    double extent = view->count ? points_extent(view->points, view->count) : 0;
    if (view->faults < 1 || view->faults > MAX_FAULTS || !(extent > 1e-140 && extent < 1e140)) {
        return still;
    }
    Sight sight = {configuration_of(view, &scratch), view_own_index(view),
                   .is_exact = !(view->error > 0)};
    const Frame *frame = &sight.swarm.symmetry.frame;
    double radius = point_length(frame->unit);
    sight.sigma = sight.is_exact ? GOOD_FIT : greater(view->error / radius, LEAST_SIGMA);
    sight.coin = coin_of(view, radius);
    Choice choice = rule(view, &sight, scratch);
    Point to = frame_out(frame, choice.to);
    choice.to = point_equal(choice.to, sight.swarm.self) || !point_finite(to) ? still.to : to;
    return choice;
}

// A round has n * n sightings, and the worst of many normal errors grows as the root of the log.
double sight_slack(const Sight *sight) {
    double count = (double)sight->swarm.count;
    return SEEN_MISS * sight->sigma * sqrt(2 * log(count * count * CALM_ROUNDS));
}

Point elongation_of(const Point *points, size_t count, Point centre) {
    Point sum = {0, 0};
    double weight = 0;
    for (size_t i = 0; i < count; i++) {
        Point way = point_sub(points[i], centre);
        sum = point_add(sum, point_rotate(way, way));
        weight += point_dot(way, way);
    }
    return weight > 0 ? point_scale(sum, 1 / weight) : sum;
}
