// What a robot with an inexact sensor knows of the swarm, and how far it trusts that.
#pragma once

#include "robotd/algorithm/conic/configuration.h"

// In canonical coordinates: the centroid is the origin, and the swarm's radius is 1. The points
// keep the view's order.
typedef struct {
    Configuration swarm;
    size_t own; // the robot's index
    bool is_exact;
    double sigma; // the sensor's deviation; for an exact one, a bound on rounding
    double coin;  // from -1 to 1: a hash of the private view, which twins do not share
} Sight;

// A robot's decision, in the canonical frame, and the rule that gave it.
typedef struct {
    const char *why;
    Point to;
    int32_t light;
} Choice;

typedef Choice Rule(const View *view, const Sight *sight, Scratch scratch);

// Applies the rule, and gives its choice in the view's frame.
Choice sight_follow(Rule *rule, const View *view, Scratch scratch);

static inline Choice stay(const Sight *sight, const char *why) {
    return (Choice){why, sight->swarm.self, SAME_LIGHT};
}

// How far from its pattern a robot of a formed swarm can seem to be.
double sight_slack(const Sight *sight);

// The mean of the doubled directions from `centre`, weighted by squared distance. It points along
// twice the angle of the long axis, and its length is from 0 for a round set to 1 for a row.
Point elongation_of(const Point *points, size_t count, Point centre);

// A unit vector along that axis.
static inline Point axis_of(Point elongation) {
    return point_at_angle(atan2(elongation.y, elongation.x) / 2);
}
