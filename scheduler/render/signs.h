// The marks and lines of a figure. Drawing one puts it in the legend, so that holds no others.
#pragma once

#include "scheduler/render/page.h"

// In the legend's order.
typedef enum {
    SIGN_LIVE,
    SIGN_IDLE,
    SIGN_ASLEEP,
    SIGN_CRASHED,
    SIGN_SILENT,
    SIGN_LYING,
    SIGN_START,
    SIGN_STACK,
    SIGN_HUDDLE,
    SIGN_NEW_LIGHT,
    SIGN_MOVE,
    SIGN_TRAIL,
    SIGN_JUMP,
    SIGN_PENDING,
    SIGN_UNFINISHED,
    SIGN_SUPPRESSED,
    SIGN_UNIFORM,
    SIGN_PATTERN,
    SIGN_TARGET,
    SIGN_ENCLOSING,
    SIGN_GOAL,
    SIGN_DISC,
    SIGN_BREACH,
    SIGN_LINK,
    SIGN_RANGE,
    SIGN_SEEN,
    SIGN_LOOP,
    SIGN_COUNT
} Sign;

enum { NO_LIGHT = -1 };

// How a robot is drawn.
typedef struct {
    Sign sign; // live, idle or crashed
    int32_t light;
} Guise;

#define ROBOT_RADIUS 4.0

// What follows a robot's number, such as "zz"; "" for most signs.
const char *sign_badge(Sign sign);

static inline void sign_note(Page *page, Sign sign) { page->signs |= 1U << sign; }

// Takes up the sign's pen, with lines of `weight` times their usual width.
void sign_pen(Page *page, Sign sign, double weight);

// With the sign's head, if it has one and `weight` is 1. It stops `short_by` before its end, to
// leave room for a marker.
void sign_line(Page *page, Sign sign, Point from, Point to, double short_by, double weight);

// An arrow's head, in the pen in hand. `way` is a unit vector.
void draw_head(Canvas *canvas, Point tip, Point way, double length);

// The shape that goes with a hue, in the pen in hand.
void draw_shape(Canvas *canvas, size_t hue, Point at, double radius);

void draw_robot(Page *page, Guise guise, Point at, double radius);

// Lights from this one on share a shape, and so are written out.
enum { FIRST_WRITTEN_LIGHT = HUES - 1 };

// `eye` is the robot whose sight is drawn.
void draw_legend(Page *page, size_t eye);
