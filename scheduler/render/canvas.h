// A drawing, kept as a list of steps so that it is made once and can be written in any format.
// Its unit is a pixel of 1/96 inch, and y runs downward.
#pragma once

#include "common/error.h"
#include "common/geometry/point.h"

#include <stdint.h>
#include <stdio.h>

typedef uint32_t Colour; // 0xAARRGGBB, so 0 is none

// Lines have round ends and corners.
typedef struct {
    Colour fill, stroke;
    double width;
    double dash, gap; // 0 for a solid line
} Pen;

typedef enum { ALIGN_LEFT, ALIGN_MIDDLE, ALIGN_RIGHT } Alignment;

typedef struct {
    double size;
    Colour colour;
    Alignment alignment;
    bool bold;
    bool upward; // reads from bottom to top
} Font;

static inline Pen line_pen(Colour colour, double width) {
    return (Pen){.stroke = colour, .width = width};
}

static inline Font font_of(double size, Colour colour, Alignment alignment) {
    return (Font){.size = size, .colour = colour, .alignment = alignment};
}

typedef enum {
    INK_ENTER, // a group, placed at `at` and clipped to the size `via` unless that is 0
    // Groups of an animation, which only SVG can play. Each is cued from `via.x` to `via.y`
    // seconds.
    INK_SHOW,   // it shows for that time,
    INK_REVEAL, // and this one not at all where nothing plays it
    INK_SLIDE,  // it moves by `at` in that time
    INK_LEAVE,
    INK_PEN, // for the shapes that follow
    INK_MOVE,
    INK_LINE,
    INK_CURVE, // quadratic, with the control point `via`
    INK_CLOSE,
    INK_DISC, // of radius `via.x`
    INK_TEXT  // `at` is on its baseline
} InkKind;

typedef struct {
    InkKind kind;
    Point at;
    union {
        Point via;
        Pen pen;
        Font font;
    };
    const char *name; // of a group or a pen: its class in SVG, or NULL
    char *text;
} Ink;

typedef struct {
    Point size;
    Colour paper;
    double seconds;            // after which an animation begins again
    const Colour *day, *night; // for a reader who prefers dark, SVG swaps the ones for the others
    size_t swaps;
    char *title;
    Ink *inks;
    size_t count;
    size_t pen_at; // 1 + the index of the pen in hand; 0 for none
} Canvas;

// Names must outlive the canvas. Texts are copied, and may hold anything.
void canvas_entitle(Canvas *self, const char *title);
void canvas_enter(Canvas *self, const char *name, Point at, Point clip);
void canvas_enter_cued(Canvas *self, InkKind kind, Point way, double from, double to);
void canvas_leave(Canvas *self);
void canvas_text(Canvas *self, Point at, Font font, const char *text);

// A group or a text puts the pen down, so take it again after one.
void canvas_pen(Canvas *self, const char *name, Pen pen);
void canvas_move(Canvas *self, Point to);
void canvas_line(Canvas *self, Point to);
void canvas_curve(Canvas *self, Point control, Point to);
void canvas_segment(Canvas *self, Point from, Point to);
void canvas_polygon(Canvas *self, const Point *corners, size_t count);
void canvas_box(Canvas *self, Box box);
void canvas_disc(Canvas *self, Point centre, double radius);

void canvas_free(Canvas *self);

typedef bool CanvasWriter(const Canvas *canvas, FILE *file, Error *error);
CanvasWriter canvas_write_svg, canvas_write_pdf, canvas_write_png;

// PDF and PNG need it.
bool canvas_has_cairo(Error *error);
