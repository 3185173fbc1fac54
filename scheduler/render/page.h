// A canvas that is filled from the top down, in the colours of one theme.
#pragma once

#include "scheduler/render/canvas.h"
#include "scheduler/render/style.h"

enum { PAGE_GAP = 12, HUES = 7 };

typedef union {
    struct {
        Colour paper, ink;
        Colour quiet, faint; // for notes, and for frames and grids
        Colour move, fault, target, loop;
        Colour hues[HUES]; // for lights, and for the series of a plot
    };
    Colour all[8 + HUES];
} Theme;

typedef struct {
    Canvas canvas; // its height grows with the page
    const Theme *theme;
    double left, width; // of what lies within the margins
    double y;           // where the next thing goes
    double x;           // where the legend's next entry goes; 0 between legends
    // What has been drawn, and so belongs in the legend: a bit for each Sign, and for each light.
    uint32_t signs, lights;
    bool lacks_numbers; // some faulty robot had no room for its own
    bool lacks_discs;   // in some panel they were too small to draw
} Page;

// `width` leaves out the margins.
Page page_open(double width, ThemeChoice theme, const char *title);

// Gives up the canvas.
Canvas page_close(Page *self);

// Wrapped to the page, and cut short after a few lines. An empty text takes no room.
void page_paragraph(Page *self, const char *text, Font font);
void page_heading(Page *self, const char *text);
void page_note(Page *self, const char *text);

// Wraps text under the point `at`, in `most` lines at most, and returns how many it takes.
size_t wrap_text(Canvas *canvas, Point at, Font font, const char *text, double width, size_t most);

static inline double line_height(double size) { return size + 3; }

// Writes an entry's label, and returns the middle of the room left before it for a sample.
Point page_legend_entry(Page *self, const char *label, double sample_width);
void page_end_legend(Page *self);

// `share` of the colour, on the page's paper.
Colour page_tint(const Page *self, Colour colour, double share);
