// A frame on the page that shows one part of the world.
#pragma once

#include "scheduler/render/labels.h"

// Beyond this many, moves would hide the robots, so only some are drawn.
enum { MOST_MOVES = 120 };

typedef struct {
    Page *page;
    Point size;
    Frame frame;   // of the panel, within the world
    double radius; // of a robot
    Labels labels;
    bool thinned; // there was no room for every move or uniform point
} Panel;

// How high a panel of this width need be for the window. Robots along a line need little.
double panel_height(double width, Box window);

Frame panel_frame(Point size, Box window);

// All that is drawn until panel_close() is placed at `corner`, and clipped to the panel.
Panel panel_open(Page *page, Point corner, Point size, Box window, size_t robots);

// Between two points of the world, however far off. `weight` is as for sign_line().
void panel_line(Panel *self, Sign sign, Point from, Point to, double weight);

void panel_curves(Panel *self, const Scene *scene);
void panel_sight(Panel *self, const Scene *scene, double visibility);
void panel_moves(Panel *self, const Scene *scene);

// Draws the robots, with their labels and any that were added before.
void panel_robots(Panel *self, const Scene *scene, Numbering numbering);

// With a scale bar, and how much larger things are than where a pixel is `first_unit` long.
void panel_scale(Panel *self, double first_unit);

void panel_close(Panel *self, bool in_loop);
