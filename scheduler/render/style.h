// What a user may choose about a figure or a plot. All zeros is the default.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum { NUMBERS_AUTO, NUMBERS_ALL, NUMBERS_FAULTY, NUMBERS_NONE } Numbering;

// The last is light, but an SVG turns dark for a reader who prefers that.
typedef enum { THEME_LIGHT, THEME_DARK, THEME_AUTO } ThemeChoice;

enum { MOST_CHARTS = 12 };

typedef struct {
    ThemeChoice theme;
    bool bare; // no title and no verdict, for a page that has its own caption

    // Of a run.
    bool trajectories;
    bool animated;
    bool same_scale;
    Numbering numbering;
    size_t across; // how many panels; 0 for as many as suit
    size_t eye;    // the robot whose sight is drawn

    // Of a sweep.
    const char *against; // the key along the x axis; NULL for the one with the most values
    const char *measures[MOST_CHARTS]; // along the y axes; none for success and rounds
    size_t measure_count;
} Style;
