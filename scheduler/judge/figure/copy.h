// Finding a copy of a figure among the robots, in any place, size, angle, handedness and order.
#pragma once

#include "common/geometry/point.h"

typedef struct {
    const Point *figure, *robots; // neither is all in one place
    size_t count;
    bool keeps_towers; // robots must share a place just where the figure's points do
    size_t effort;     // in robots looked at: when to give up, where they are hard to pair
    Point *copy;       // NULL, or room for the best one that any call has come across
    double miss;       // of that one; INFINITY at first, and for one that is only a guess
} CopySearch;

// A SeekFunction. Its answer rests on a copy, and a robot for each of that copy's points.
double seek_copy(void *search, double reach);
