// The paper's two rounds, for robots that see with an error: go out to a ring, and then to the sure
// points of the pattern through those left inside. A spoilt round only starts the rule again.
#include "robotd/algorithm/algorithm.h"

#include "common/geometry/crowd.h"
#include "robotd/algorithm/conic_sensors/formed.h"
#include "robotd/algorithm/conic_sensors/ring.h"
#include "robotd/algorithm/conic_sensors/share.h"

#include <string.h>

// The weight of the ring's own shape in the choice of a parabola. Each attempt has a new ring, so a
// near tie that spoils one attempt does not spoil them all.
static const double RING_SAY = 0.5;

// For f = 1 the ring is a point, and the robot that is left behind is the farthest from it.
static Choice gather(const Sight *sight, Scratch scratch) {
    const Configuration *swarm = &sight->swarm;
    double square = 0;
    size_t last = crowd_farthest(swarm->points, swarm->count, (Point){0, 0}, &square);
    Point *rest = scratch_take(&scratch, swarm->count, sizeof *rest);
    memcpy(rest, swarm->points, swarm->count * sizeof *rest);
    rest[last] = rest[swarm->count - 1];
    if (swarm->count > 2 && is_one_place(sight, rest, swarm->count - 1)) {
        return (Choice){"join the suspects", swarm->points[last], SAME_LIGHT};
    }
    return (Choice){"go to the centroid", {0, 0}, SAME_LIGHT};
}

// With one suspect or none, any line through it will do: the one along the ring's long axis. Its
// two anchors are made up, and only as far apart as that axis is well known.
static Choice make_up_anchors(const Sight *sight, const Ring *ring, Point elongation,
                              Anchors *anchors) {
    Point middle = ring->inside_count ? ring->inside[0] : ring->circle.centre;
    double known = sqrt((double)sight->swarm.count) * point_length(elongation) / 2;
    double half = ring->circle.radius * lesser(known, 0.4);
    Point way = point_scale(axis_of(elongation), half);
    *anchors = (Anchors){{point_add(middle, way), point_sub(middle, way)}, LINE_POINTS};
    Point shaken = point_rotate(point_sub(sight->swarm.self, middle),
                                point_scale(point_at_angle(sight->coin), 0.5 + sight->coin / 4));
    bool is_round = half < lesser(greater(20 * sight->sigma, 0.013), 0.1);
    return (Choice){is_round ? "break the symmetry" : NULL, point_add(middle, shaken), SAME_LIGHT};
}

static Choice leave_ring(const Sight *sight, const Ring *ring, Scratch scratch) {
    const Configuration *swarm = &sight->swarm;
    bool *moves = scratch_take(&scratch, swarm->count, sizeof *moves);
    Point *rim = scratch_take(&scratch, swarm->count, sizeof *rim);
    size_t count = 0;
    for (size_t i = 0; i < swarm->count; i++) {
        moves[i] = !ring_has_inside(ring, swarm->points[i]);
        rim[count] = swarm->points[i];
        count += moves[i];
    }
    Point elongation = elongation_of(rim, count, ring->circle.centre);
    Anchors anchors = {.count = ring->inside_count, .leaning = point_scale(elongation, RING_SAY)};
    memcpy(anchors.points, ring->inside, sizeof anchors.points);
    if (anchors.count == 0 && swarm->faults >= CIRCLE_POINTS) {
        Point way = point_unit(point_sub(swarm->self, ring->circle.centre));
        return (Choice){"smooth the ring",
                        point_add(ring->circle.centre, point_scale(way, ring->circle.radius)),
                        SAME_LIGHT};
    }
    if (anchors.count < LINE_POINTS) {
        Choice instead = make_up_anchors(sight, ring, elongation, &anchors);
        if (instead.why) {
            return instead;
        }
    }
    Target target;
    if (!target_through(sight, &anchors, &target, scratch)) {
        return stay(sight, "the suspects have no pattern");
    }
    return (Choice){"join the suspects", share_out(sight, &target, moves, scratch), SAME_LIGHT};
}

static Choice rule(const View *view, const Sight *sight, Scratch scratch) {
    Ring ring;
    if (seems_formed(sight)) {
        return stay(sight, "formed");
    }
    if (view->faults == 1) {
        return gather(sight, scratch);
    }
    if (ring_find(sight, &ring, scratch)) {
        if (!ring_has_inside(&ring, sight->swarm.self)) {
            return leave_ring(sight, &ring, scratch);
        }
        // A live robot is inside only a ring that chance has made, and whose robots may be the
        // crashed ones. So it cannot always wait for them.
        if (sight->coin > 0) {
            return stay(sight, "wait as a suspect");
        }
    }
    return (Choice){"go out to a ring", ring_place(sight), SAME_LIGHT};
}

static Decision decide(const View *view, Scratch scratch) {
    return go_to(sight_follow(rule, view, scratch).to);
}

static const char *why(const View *view, Scratch scratch) {
    return sight_follow(rule, view, scratch).why;
}

static const char *waits_for(const View *view, Scratch scratch) {
    (void)scratch;
    return view->count < view->faults + CIRCLE_POINTS
               ? "the robots are too few to make a ring: conic-noisy needs f + 3"
               : NULL;
}

const Algorithm CONIC_NOISY_ALGORITHM = {
    .name = "conic-noisy",
    .decide = decide,
    .why = why,
    .summary = "a conic through the crashed robots, seen with an error; tested, not proved",
    .needs = {.schedule = "fsync",
              .rigid_moves = true,
              .full_sight = true,
              .strong_multiplicity = true,
              .spare_robots = CIRCLE_POINTS,
              .bears_late_crashes = true},
    .most_faults = MAX_FAULTS,
    .usual_rounds = 60,
    .waits_for = waits_for};
