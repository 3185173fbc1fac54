// One scene as SVG, and the pieces that the legend shares with it.
#pragma once

#include "scheduler/render/film.h"

enum { PANEL_SIZE = 320 };

// Each is a set of attributes. The colours are Okabe and Ito's, which colour-blind readers tell
// apart.
#define STYLE_CIRCLE "fill='none' stroke='#999' stroke-width='0.9' stroke-dasharray='1.2 2.4'"
#define STYLE_PATTERN "fill='none' stroke='#222' stroke-width='1.2'"
#define STYLE_TARGET "fill='none' stroke='#009e73' stroke-width='1.3' stroke-dasharray='6 3.5'"
#define STYLE_UNIFORM "fill='#fff' stroke='#009e73'"
#define STYLE_MOVE "fill='none' stroke='#0072b2'"
#define STYLE_SUPPRESSED                                                                           \
    "fill='none' stroke='#d55e00' stroke-width='0.7' stroke-dasharray='1.5 2.5'"
#define STYLE_LIVE "fill='#0072b2'"
#define STYLE_CRASHED "fill='none' stroke='#d55e00' stroke-width='2.2' stroke-linecap='round'"

void svg_dot(FILE *file, Point at, double radius);
void svg_cross(FILE *file, Point at);

// Stops `short_by` before its end, to leave room for a marker.
void svg_arrow(FILE *file, Point from, Point to, double short_by, bool head);

// Draws from (0, 0) to (PANEL_SIZE, PANEL_SIZE), clipped by the path `#panel`.
void svg_panel(FILE *file, const Scene *scene, size_t robots);
