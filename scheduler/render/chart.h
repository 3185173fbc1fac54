// The axes of one chart, with ticks at round numbers.
#pragma once

#include "scheduler/render/page.h"

typedef struct {
    const char *title;
    double low, high; // of the data
    bool logarithmic;
    bool whole; // ticks fall on whole numbers only
    // If there are names, the values are 0, 1, 2 and so on, and each tick has its name.
    const char *const *names;
} Scale;

typedef struct {
    Box box; // that the data fill, on the page
    Scale x, y;
} Chart;

// Draws the axes within `room`, widening the y scale to a round number.
Chart chart_open(Page *page, Box room, Scale x, Scale y);

Point chart_point(const Chart *self, double x, double y);
