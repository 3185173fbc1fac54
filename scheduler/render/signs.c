#include "scheduler/render/signs.h"

#include "common/memory.h"

typedef enum { HEAD_NONE, HEAD_SOLID, HEAD_OPEN, HEAD_BAR } Head;
typedef enum { AS_LINE, AS_ROBOT, AS_RING, AS_BOX, AS_TEXT } Sample;

#define IN(colour) offsetof(Theme, colour)

// Every line differs from the others in its dashes, width or head, so that greyscale loses nothing.
static const struct {
    const char *name, *label;
    Sample sample;
    size_t colour; // within the theme
    double width, dash, gap;
    Head head;
    const char *badge;
} SIGNS[SIGN_COUNT] = {
    [SIGN_LIVE] = {"live", "live robot", AS_ROBOT},
    [SIGN_IDLE] = {"idle", "takes no step", AS_ROBOT},
    [SIGN_ASLEEP] = {"asleep", "asleep", AS_TEXT, .badge = "zz"},
    [SIGN_CRASHED] = {"crashed", "crashed robot", AS_ROBOT, IN(fault), 2.2},
    [SIGN_SILENT] = {"silent", "gave no answer", AS_TEXT, .badge = "?"},
    [SIGN_LYING] = {"byzantine", "Byzantine", AS_TEXT, .badge = "!"},
    [SIGN_START] = {"start", "start", AS_RING, IN(move), 1.1},
    [SIGN_STACK] = {"stack", "\u00d7k: k robots in one place", AS_RING, IN(ink), 0.9},
    [SIGN_HUDDLE] = {"huddle", "\u00d7k: k robots, apart but too close to draw", AS_RING, IN(ink),
                     1.1, 0.1, 2.4},
    [SIGN_NEW_LIGHT] = {"new-light", "new light", AS_TEXT, .badge = "\u2192"},
    [SIGN_MOVE] = {"moves", "move", AS_LINE, IN(move), 1.2, .head = HEAD_SOLID},
    [SIGN_TRAIL] = {"trails", "path", AS_LINE, IN(move), 1, .head = HEAD_SOLID},
    [SIGN_JUMP] = {"jumps", "put elsewhere by a fault", AS_LINE, IN(fault), 1.1, 4, 3.5, HEAD_OPEN},
    [SIGN_PENDING] = {"pending", "move still to come", AS_LINE, IN(move), 1.1, 3, 3.5, HEAD_OPEN},
    [SIGN_UNFINISHED] = {"unfinished", "where a stopped move was aimed", AS_LINE, IN(quiet), 0.8, 2,
                         3, HEAD_BAR},
    [SIGN_SUPPRESSED] = {"suppressed", "suppressed move", AS_LINE, IN(fault), 1.4, 0.1, 3.4},
    [SIGN_UNIFORM] = {"uniform", "uniform point", AS_RING, IN(target), 1},
    [SIGN_PATTERN] = {"pattern", "current pattern", AS_LINE, IN(ink), 1.4},
    [SIGN_TARGET] = {"target", "target pattern", AS_LINE, IN(target), 1.4, 6, 4.5},
    [SIGN_ENCLOSING] = {"enclosing", "enclosing circle", AS_LINE, IN(faint), 0.9},
    [SIGN_GOAL] = {"goal", "point of the target pattern", AS_BOX, IN(target), 1.2},
    [SIGN_DISC] = {"discs", "robot's disc", AS_RING, IN(quiet), 0.6},
    [SIGN_BREACH] = {"breach", "where an invariant broke", AS_RING, IN(fault), 2},
    [SIGN_LINK] = {"links", "within sight of each other", AS_LINE, IN(faint), 0.7},
    [SIGN_RANGE] = {"range", "range of robot", AS_RING, IN(quiet), 0.7, 7, 3},
    [SIGN_SEEN] = {"seen", "seen by robot", AS_LINE, IN(faint), 0.9},
    [SIGN_LOOP] = {"loop", "turns that repeat for ever", AS_BOX, IN(loop), 2.6},
};

const char *sign_badge(Sign sign) { return SIGNS[sign].badge ? SIGNS[sign].badge : ""; }

static Colour colour_of(const Page *page, Sign sign) {
    return *(const Colour *)((const char *)page->theme + SIGNS[sign].colour);
}

void sign_pen(Page *page, Sign sign, double weight) {
    Pen pen = {.stroke = colour_of(page, sign),
               .width = SIGNS[sign].width * weight,
               .dash = SIGNS[sign].dash,
               .gap = SIGNS[sign].gap};
    if (weight < 1 && SIGNS[sign].sample == AS_LINE) { // one of a crowd, behind the robots
        pen.stroke = page_tint(page, pen.stroke, 0.55);
    } else if (sign == SIGN_UNIFORM || sign == SIGN_START) {
        pen.fill = page->theme->paper;
    } else if (sign == SIGN_RANGE || sign == SIGN_DISC) {
        pen.fill = (pen.stroke & 0xffffff) | 0x14000000;
    } else if (SIGNS[sign].head == HEAD_SOLID && sign != SIGN_TRAIL) {
        pen.fill = pen.stroke;
    }
    sign_note(page, sign);
    canvas_pen(&page->canvas, SIGNS[sign].name, pen);
}

static Point barb(Point tip, Point way, double back, double aside) {
    return point_add(tip, point_rotate(way, (Point){-back, aside}));
}

void draw_head(Canvas *canvas, Point tip, Point way, double length) {
    Point corners[] = {tip, barb(tip, way, length, 0.36 * length),
                       barb(tip, way, length, -0.36 * length)};
    canvas_polygon(canvas, corners, 3);
}

void sign_line(Page *page, Sign sign, Point from, Point to, double short_by, double weight) {
    Canvas *canvas = &page->canvas;
    double length = point_distance(from, to);
    Point way = point_unit(point_sub(to, from));
    // A short line needs all its length to show at all.
    Point tip = point_sub(to, point_scale(way, lesser(short_by, greater(0, length - 11))));
    Head head = weight < 1 ? HEAD_NONE : SIGNS[sign].head;
    sign_pen(page, sign, weight);
    canvas_segment(canvas, from, tip);
    if (head == HEAD_SOLID) {
        draw_head(canvas, tip, way, lesser(5, length / 2));
    } else if (head != HEAD_NONE) {
        double back = head == HEAD_OPEN ? 5 : 0;
        canvas_pen(canvas, NULL, line_pen(colour_of(page, sign), SIGNS[sign].width));
        canvas_move(canvas, barb(tip, way, back, 3));
        canvas_line(canvas, tip);
        canvas_line(canvas, barb(tip, way, back, -3));
    }
}

void draw_shape(Canvas *canvas, size_t hue, Point at, double radius) {
    // Sized to look equally large. A star's every other corner is drawn in.
    static const struct {
        size_t corners;
        double turn, reach, dent;
    } SHAPES[HUES] = {{0},
                      {4, 0.125, 1.27, 1},
                      {3, -0.25, 1.35, 1},
                      {4, 0, 1.3, 1},
                      {3, 0.25, 1.35, 1},
                      {10, -0.25, 1.45, 0.48},
                      {8, 0, 1.5, 0.38}};
    Point corners[10];
    size_t count = SHAPES[hue].corners;
    for (size_t i = 0; i < count; i++) {
        Point way = point_at_angle(TAU * (SHAPES[hue].turn + (double)i / (double)count));
        double reach = radius * SHAPES[hue].reach * (i % 2 ? SHAPES[hue].dent : 1);
        corners[i] = point_add(at, point_scale(way, reach));
    }
    if (count) {
        canvas_polygon(canvas, corners, count);
    } else {
        canvas_disc(canvas, at, radius);
    }
}

static void draw_cross(Page *page, Point at, double reach, double weight) {
    sign_pen(page, SIGN_CRASHED, weight);
    for (int side = -1; side <= 1; side += 2) {
        Point arm = {reach, side * reach};
        canvas_segment(&page->canvas, point_sub(at, arm), point_add(at, arm));
    }
}

void draw_robot(Page *page, Guise guise, Point at, double radius) {
    bool lit = guise.light != NO_LIGHT;
    size_t hue = !lit ? 0 : guise.light < HUES ? (size_t)guise.light : HUES - 1;
    Colour colour = page->theme->hues[hue];
    const char *name = SIGNS[guise.sign].name;
    if (guise.sign == SIGN_CRASHED && !lit) {
        if (radius < ROBOT_RADIUS / 2) { // it would be lost in the crowd
            canvas_pen(&page->canvas, NULL, (Pen){.fill = page->theme->paper});
            canvas_disc(&page->canvas, at, 5.5);
        }
        draw_cross(page, at, 3.5, 1);
        return;
    }
    page->lights |= lit ? 1U << hue : 0;
    page->signs |= lit && guise.sign == SIGN_LIVE ? 0 : 1U << guise.sign;
    if (guise.sign == SIGN_LIVE && hue == 0 && radius < 2) {
        // In a large swarm, a line of no length is a dot in a third of the bytes.
        canvas_pen(&page->canvas, name, line_pen(colour, 2 * radius));
        canvas_segment(&page->canvas, at, (Point){at.x + 0.1, at.y});
        return;
    }
    Pen pen = {.fill = colour, .stroke = lit ? page->theme->ink : 0, .width = radius / 7};
    if (guise.sign != SIGN_LIVE) {
        pen = (Pen){.fill = page->theme->paper, .stroke = colour, .width = radius / 3.2};
    }
    canvas_pen(&page->canvas, guise.sign == SIGN_CRASHED ? NULL : name, pen);
    draw_shape(&page->canvas, hue, at, radius);
    if (guise.sign == SIGN_CRASHED) {
        draw_cross(page, at, 5, 0.7);
    }
}

static void draw_sample(Page *page, Sign sign, Point at) {
    Point reach =
        SIGNS[sign].sample == AS_BOX ? (Point){sign == SIGN_LOOP ? 6 : 5, 5} : (Point){12, 0};
    Point low = point_sub(at, reach);
    Point high = point_add(at, reach);
    switch (SIGNS[sign].sample) {
    case AS_ROBOT:
        draw_robot(page, (Guise){sign, NO_LIGHT}, at, ROBOT_RADIUS);
        break;
    case AS_RING:
        sign_pen(page, sign, 1);
        canvas_disc(&page->canvas, at, sign == SIGN_UNIFORM || sign == SIGN_START ? 2.6 : 6.5);
        break;
    case AS_BOX:
        sign_pen(page, sign, 1);
        canvas_box(&page->canvas, (Box){low, high});
        break;
    case AS_TEXT:
        canvas_text(&page->canvas, (Point){at.x, at.y + 3.5},
                    font_of(10, page->theme->ink, ALIGN_MIDDLE), SIGNS[sign].badge);
        break;
    case AS_LINE:
        sign_line(page, sign, low, high, 0, 1);
        break;
    }
}

void draw_legend(Page *page, size_t eye) {
    uint32_t signs = page->signs;
    char label[64];
    canvas_enter(&page->canvas, "legend", (Point){0, 0}, (Point){0, 0});
    for (int32_t light = 0; light < HUES; light++) {
        if (page->lights >> light & 1) {
            snprintf(label, sizeof label, light < FIRST_WRITTEN_LIGHT ? "light %d" : "[k]: light k",
                     light);
            draw_robot(page, (Guise){SIGN_LIVE, light}, page_legend_entry(page, label, 12),
                       ROBOT_RADIUS);
        }
    }
    for (Sign sign = 0; sign < SIGN_COUNT; sign++) {
        if (signs >> sign & 1) {
            snprintf(label, sizeof label, sign == SIGN_RANGE || sign == SIGN_SEEN ? "%s %zu" : "%s",
                     SIGNS[sign].label, eye);
            draw_sample(page, sign,
                        page_legend_entry(page, label, SIGNS[sign].sample == AS_LINE ? 24 : 13));
        }
    }
    page_end_legend(page);
    canvas_leave(&page->canvas);
}
