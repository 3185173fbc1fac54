// All that passes between a robot and the world: what it sees, and what it decides.
#pragma once

#include "common/geometry/point.h"

#include <stdint.h>

enum { HIDDEN_LIGHT = -1, SAME_LIGHT = -1 };

// A robot's whole input. It has no room for a number, a round or an earlier view.
typedef struct {
    size_t faults;
    const Point *points; // the robots in sight, in no order; the robot itself is one at (0, 0)
    size_t count;
    // NULL without lights. With them, points[0] is the robot itself, and each light is a colour
    // below `colours`, or HIDDEN_LIGHT.
    const int32_t *lights;
    size_t colours;
    double visibility; // in the view's units; 0 if unlimited
    double random;     // from 0 up to 1; negative where the robot gets none
    double error; // the deviation, in x and in y, of each other robot's point; 0 if it is exact
} View;

static inline size_t view_own_index(const View *view) {
    for (size_t i = 0; !view->lights && i < view->count; i++) {
        if (point_equal(view->points[i], (Point){0, 0})) {
            return i;
        }
    }
    return 0;
}

typedef struct {
    Point to;      // in the view's frame; exactly (0, 0) means stay
    int32_t light; // or SAME_LIGHT
} Decision;

static inline Decision go_to(Point to) { return (Decision){to, SAME_LIGHT}; }
