// A pattern through the crashed robots under any schedule, with short moves and an inexact sensor.
// Every live robot lights up, so the pattern through the dark ones will do.
#include "robotd/algorithm/algorithm.h"

#include "common/geometry/crowd.h"
#include "common/geometry/tolerance.h"
#include "robotd/algorithm/conic_sensors/formed.h"
#include "robotd/algorithm/conic_sensors/share.h"

enum { DARK, LIT, COLOURS };
// A robot has arrived within this many sigmas of a point with this many times a sure one's gain.
// Both are more than it aims for, or the next look's errors would send it off again.
static const double ARRIVED = 5;
static const double NEARLY_SURE = 1.4;
// Within this many sigmas it keeps its place along the curve, so a formed swarm is not reshuffled.
static const double CLOSE = 14;

static bool is_dark(const View *view, size_t robot) {
    return !view->lights || view->lights[robot] <= DARK;
}

// Gives how many there are, which can be more than it keeps.
static size_t list_dark(const View *view, const Point *points, Anchors *anchors) {
    size_t count = 0;
    for (size_t i = 0; i < view->count; i++) {
        if (is_dark(view, i) && count++ < view->faults) {
            anchors->points[anchors->count++] = points[i];
        }
    }
    return count;
}

// With nobody dark, the robot farthest from the centroid goes dark to stand in for a crashed one.
// Of several, each tosses a coin, and steps in if it loses.
static Choice elect(const Sight *sight) {
    const Configuration *swarm = &sight->swarm;
    double tie = 1 - ON_AXIS;
    if (point_dot(swarm->self, swarm->self) < tie) {
        return stay(sight, "wait for a leader");
    }
    if (crowd_count_beyond(swarm->points, swarm->count, (Point){0, 0}, tie) == 1 ||
        sight->coin > 0.5) {
        return (Choice){"lead", swarm->self, DARK};
    }
    return (Choice){"break the symmetry", point_scale(swarm->self, 0.9 + sight->coin / 11),
                    SAME_LIGHT};
}

// A line needs two anchors, so the robot farthest from a lone dark one is the other. The rest go
// between the two, and so never take its place. Canonical coordinates break a tie.
static Point farthest_from(const Configuration *swarm, Point dark) {
    Point farthest = dark;
    double most = 0;
    for (const Point *point = swarm->points; point < swarm->points + swarm->count; point++) {
        double square = point_distance_squared(*point, dark) * (1 + ON_AXIS * point_key(*point));
        farthest = square > most ? *point : farthest;
        most = greater(square, most);
    }
    return farthest;
}

// Whether the robot is within so many sigmas of a nearly sure point, which `foot` gets.
static bool is_near(const Target *target, Point robot, double sigmas, Point *foot) {
    Point place = frame_in(&target->frame, robot);
    Point step = quadric_step(&target->curve, place);
    *foot = point_add(place, step);
    return point_length(step) <= sigmas * target->sigma &&
           target_is_sure(target, *foot, NEARLY_SURE);
}

static Choice join(const View *view, const Sight *sight, Anchors anchors, Scratch scratch) {
    const Configuration *swarm = &sight->swarm;
    if (anchors.count < LINE_POINTS) {
        anchors.points[anchors.count++] = farthest_from(swarm, anchors.points[0]);
        anchors.stays_among = true;
    }
    Target target;
    if (!target_through(sight, &anchors, &target, scratch)) {
        return stay(sight, "the dark robots have no pattern");
    }
    Point foot;
    if (is_near(&target, swarm->self, ARRIVED, &foot)) {
        return stay(sight, "arrived");
    }
    if (seems_formed(sight)) {
        return stay(sight, "formed");
    }
    if (is_near(&target, swarm->self, CLOSE, &foot)) {
        return (Choice){"step onto the curve", frame_out(&target.frame, foot), SAME_LIGHT};
    }
    bool *moves = scratch_take(&scratch, swarm->count, sizeof *moves);
    for (size_t i = 0; i < swarm->count; i++) {
        moves[i] = !is_dark(view, i) && !is_near(&target, swarm->points[i], CLOSE, &foot);
    }
    return (Choice){"join the dark robots", share_out(sight, &target, moves, scratch), SAME_LIGHT};
}

static Choice rule(const View *view, const Sight *sight, Scratch scratch) {
    Anchors anchors = {.follows_most = true};
    size_t dark = list_dark(view, sight->swarm.points, &anchors);
    if (is_dark(view, sight->own)) {
        return dark == 1 ? stay(sight, "lead") : (Choice){"light up", sight->swarm.self, LIT};
    }
    if (dark > view->faults) {
        return stay(sight, "more than f are dark");
    }
    if (dark > 0 && view->faults > 1) {
        return join(view, sight, anchors, scratch);
    }
    if (seems_formed(sight)) {
        return stay(sight, "formed");
    }
    if (dark == 0) {
        return elect(sight);
    }
    bool is_there = !sight->is_exact &&
                    point_distance(anchors.points[0], sight->swarm.self) <= ARRIVED * sight->sigma;
    return is_there ? stay(sight, "arrived")
                    : (Choice){"join the dark robots", anchors.points[0], SAME_LIGHT};
}

static Decision decide(const View *view, Scratch scratch) {
    Choice choice = sight_follow(rule, view, scratch);
    return (Decision){choice.to, choice.light};
}

static const char *why(const View *view, Scratch scratch) {
    return sight_follow(rule, view, scratch).why;
}

static const char *waits_for(const View *view, Scratch scratch) {
    (void)scratch;
    Anchors anchors = {0};
    return list_dark(view, view->points, &anchors) > view->faults
               ? "more than f robots are dark"
               : "conic-lights waits for every lit robot, even one that has since crashed";
}

const Algorithm CONIC_LIGHTS_ALGORITHM = {
    .name = "conic-lights",
    .decide = decide,
    .why = why,
    .summary = "a conic through the robots that never light up, under any schedule and with an "
               "error; tested, not proved",
    .needs = {.full_sight = true,
              .strong_multiplicity = true,
              .spare_robots = 1,
              .dark_start = true},
    .most_faults = MAX_FAULTS,
    .colours = COLOURS,
    .waits_for = waits_for};
