#include "robotd/algorithm/conic_sensors/ring.h"

#include "common/geometry/tolerance.h"
#include "robotd/algorithm/conic_sensors/regression.h"

// In radii of the ring. Those left behind are within a half, and this allows for a badly seen arc.
static const double INSIDE = 0.63;
static const double ROUGHLY_INSIDE = 0.8;
// In slacks. Each robot doubles its own error in the radius, so a ring is rougher than a pattern.
static const double ROUGHNESS = 1.5;

Point ring_place(const Sight *sight) {
    Point self = sight->swarm.self;
    double radius = point_length(self);
    if (radius < ON_AXIS) {
        return point_scale(point_at_angle(3 * sight->coin), 2);
    }
    // Robots on one ray would meet, so all but the outermost bear off to one side or the other.
    Point way = point_unit(self);
    double turn = 0;
    for (size_t i = 0; i < sight->swarm.count; i++) {
        Point other = sight->swarm.points[i];
        if (fabs(point_cross(way, other)) < sight->sigma + ON_AXIS && i != sight->own &&
            point_dot(way, other) > radius) {
            turn = (1.1 - radius) * sight->coin * TAU / (double)sight->swarm.count;
        }
    }
    return point_scale(point_rotate(way, point_at_angle(turn)), 2);
}

static Circle circle_of(const Quadric *curve) {
    const double *c = curve->of;
    Point centre = {-c[X] / (2 * c[XX]), -c[Y] / (2 * c[XX])};
    return (Circle){centre, sqrt(point_dot(centre, centre) - c[ONE] / c[XX])};
}

static bool is_within(Circle circle, Point point, double share) {
    double reach = share * circle.radius;
    return point_distance_squared(point, circle.centre) < reach * reach;
}

bool ring_has_inside(const Ring *ring, Point point) {
    return is_within(ring->circle, point, INSIDE);
}

// Sorts the robots by a circle through three of them, and fits one to those that are not inside.
static bool try_ring(const Sight *sight, const Point three[3], Ring *ring, Scratch scratch) {
    const Configuration *swarm = &sight->swarm;
    Conic conics[2];
    if (!conics_through(CIRCLE_POINTS, three, conics)) {
        return false;
    }
    Quadric curve = quadric_of(conics);
    Circle rough = circle_of(&curve);
    Point *rest = scratch_take(&scratch, swarm->count, sizeof *rest);
    size_t count = 0;
    *ring = (Ring){0};
    for (const Point *point = swarm->points; point < swarm->points + swarm->count; point++) {
        if (!is_within(rough, *point, ROUGHLY_INSIDE)) {
            rest[count++] = *point;
        } else if (ring->inside_count == swarm->faults) {
            return false;
        } else {
            ring->inside[ring->inside_count++] = *point;
        }
    }
    double reach = ROUGHNESS * sight_slack(sight);
    if (count < CIRCLE_POINTS || !regression_guess(CIRCLE_POINTS, rest, count, reach, &curve) ||
        !regression_reaches(CIRCLE_POINTS, rest, count, reach, &curve)) {
        return false;
    }
    ring->circle = circle_of(&curve);
    bool is_ring = isfinite(ring->circle.radius);
    for (size_t i = 0; i < ring->inside_count; i++) {
        is_ring = is_ring && ring_has_inside(ring, ring->inside[i]);
    }
    return is_ring;
}

// Three robots are always on a circle, so a ring of three gives way to a fuller or a smaller one.
static bool is_better(const Ring *a, const Ring *b) {
    return a->inside_count != b->inside_count ? a->inside_count < b->inside_count
                                              : a->circle.radius < b->circle.radius;
}

// Of f + 3 robots that are far apart, three are on the ring, if there is one. In a large swarm, a
// live robot can take itself for one of them. In a small one it must know when it is inside, or two
// halves could take turns at joining each other for ever.
bool ring_find(const Sight *sight, Ring *ring, Scratch scratch) {
    const Configuration *swarm = &sight->swarm;
    const Point *sample = swarm->sample;
    bool is_small = swarm->count <= 2 * swarm->faults + 1;
    bool found = false;
    for (size_t j = 1; j < swarm->sample_count && j < swarm->faults + CIRCLE_POINTS; j++) {
        for (size_t i = 0; i < j; i++) {
            for (size_t k = 0; k < (is_small ? i : 1); k++) {
                Point three[] = {sample[i], sample[j], is_small ? sample[k] : swarm->self};
                Ring next;
                if (try_ring(sight, three, &next, scratch) && (!found || is_better(&next, ring))) {
                    *ring = next;
                    found = true;
                }
            }
            if (found && swarm->count > ring->inside_count + CIRCLE_POINTS) {
                return true;
            }
        }
    }
    return found;
}
