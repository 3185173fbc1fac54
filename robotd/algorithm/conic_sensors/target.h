// The pattern through a few badly seen robots, its anchors, and the points of it that are sure.
//
// To first order, the curve's error at a point is a weighted sum of the anchors' errors. The length
// of those weights is the point's gain. It is 1 at an anchor, and wild far from them all.
#pragma once

#include "robotd/algorithm/conic_sensors/quadric.h"
#include "robotd/algorithm/conic_sensors/sight.h"

typedef struct {
    Point points[MAX_FAULTS];
    size_t count;     // 2 or more
    bool stays_among; // robots are to go no farther out than the anchors
    // Four anchors have two parabolas, and robots must choose alike even where both are as wide.
    // With `follows_most`, the one that holds more robots wins. `leaning` favours the one that is
    // wide along this doubled direction.
    bool follows_most;
    Point leaning;
} Anchors;

typedef struct {
    // Centred on the anchors, with x along their long axis and the farthest at a distance of 1.
    // All that follows is in this frame.
    Frame frame;
    Point anchors[MAX_FAULTS];
    size_t anchor_count;
    double sigma;
    double reach; // of x, either way
    double most_gain;
    Quadric curve;
    Quadric nudged[2 * MAX_FAULTS]; // the curve again, each with one anchor moved a little
    size_t nudged_count;
} Target;

// False if the anchors are at one place.
bool target_through(const Sight *sight, const Anchors *anchors, Target *target, Scratch scratch);

// Whether a point of the curve has a gain of at most `leeway` times what a sure one may have.
bool target_is_sure(const Target *self, Point point, double leeway);
