#include "scheduler/render/svg_panel.h"

#include "common/geometry/path.h"

static const Box PAGE = {{0, 0}, {PANEL_SIZE, PANEL_SIZE}};
static const double MARGIN = 26;
static const double CURVE_ERROR = 0.01;
// Beyond this many, moves would hide the robots, so only some are drawn.
enum { MOST_MOVES = 120 };

void svg_dot(FILE *file, Point at, double radius) {
    fprintf(file, "<circle cx='%.2f' cy='%.2f' r='%.2f'/>\n", at.x, at.y, radius);
}

void svg_cross(FILE *file, Point at) {
    fprintf(file, "<path d='M%.2f %.2fl7 7m0 -7l-7 7'/>\n", at.x - 3.5, at.y - 3.5);
}

void svg_arrow(FILE *file, Point from, Point to, double short_by, bool head) {
    if (point_distance(from, to) < short_by + 5) {
        return;
    }
    Point back = point_unit(point_sub(from, to));
    Point tip = point_add(to, point_scale(back, short_by));
    fprintf(file, "<path d='M%.2f %.2fL%.2f %.2f", from.x, from.y, tip.x, tip.y);
    if (head) {
        Point left = point_add(tip, point_rotate(back, (Point){5, 2}));
        Point right = point_add(tip, point_rotate(back, (Point){5, -2}));
        fprintf(file, "M%.2f %.2fL%.2f %.2fL%.2f %.2f", left.x, left.y, tip.x, tip.y, right.x,
                right.y);
    }
    fputs("'/>\n", file);
}

typedef struct {
    FILE *file;
    Point at;
} Pen;

static void draw_arc(void *context, Point from, Point control, Point to) {
    Pen *pen = context;
    if (!(point_distance(pen->at, from) < CURVE_ERROR)) {
        fprintf(pen->file, "M%.2f %.2f", from.x, from.y);
    }
    fprintf(pen->file, "Q%.2f %.2f %.2f %.2f", control.x, control.y, to.x, to.y);
    pen->at = to;
}

static void draw_conic(FILE *file, const Conic *conic, const Frame *frame, const char *kind,
                       const char *style) {
    Path path = conic_path(conic, frame);
    fprintf(file, "<path class='%s' %s d='", kind, style);
    path_trace(&path, PAGE, CURVE_ERROR, draw_arc, &(Pen){file, {NAN, NAN}});
    fputs("'/>\n", file);
}

static void draw_curves(FILE *file, const Scene *scene, const Frame *frame) {
    static const char *const STYLES[] = {STYLE_CIRCLE, STYLE_PATTERN, STYLE_TARGET};
    for (size_t i = 0; i < scene->curve_count; i++) {
        CurveRole role = scene->curves[i].role;
        draw_conic(file, &scene->curves[i].conic, frame, CURVE_ROLE_NAMES[role], STYLES[role]);
    }
}

static void draw_moves(FILE *file, const Scene *scene, size_t robots, const Frame *frame,
                       double radius) {
    bool few = robots <= 40;
    size_t stride = (robots + MOST_MOVES - 1) / MOST_MOVES;
    fprintf(file, "<g class='moves' " STYLE_MOVE " stroke-width='%s' stroke-opacity='%s'>\n",
            few ? "0.7" : "0.4", few ? "0.6" : "0.3");
    for (size_t i = 0; i < robots; i += stride) {
        svg_arrow(file, frame_in(frame, scene->before[i]), frame_in(frame, scene->after[i]),
                  radius + 1, few);
    }
    fputs("</g>\n<g class='suppressed' " STYLE_SUPPRESSED " stroke-opacity='0.7'>\n", file);
    for (size_t i = 0, drawn = 0; i < robots && drawn < MOST_MOVES; i++) {
        if (scene->marks[i] & MARK_SUPPRESSED) {
            svg_arrow(file, frame_in(frame, scene->before[i]),
                      frame_in(frame, scene->destinations[i]), radius + 1, false);
            drawn++;
        }
    }
    fputs("</g>\n", file);
}

static void draw_robots(FILE *file, const Scene *scene, size_t robots, const Frame *frame,
                        double radius) {
    // Rings that touch would be a smear, and would hide the dashes of the target.
    size_t stride = (scene->uniform_count + 149) / 150;
    fprintf(file, "<g class='uniform' " STYLE_UNIFORM " stroke-width='%.2f'>\n", radius / 3);
    for (size_t i = 0; i < scene->uniform_count; i += stride) {
        svg_dot(file, frame_in(frame, scene->uniform[i]), radius * 0.9);
    }
    for (int crashed = 0; crashed < 2; crashed++) {
        fputs(crashed ? "</g>\n<g class='crashed' " STYLE_CRASHED ">\n"
                      : "</g>\n<g class='live' " STYLE_LIVE ">\n",
              file);
        for (size_t i = 0; i < robots; i++) {
            Point at = frame_in(frame, scene->before[i]);
            if (crashed && scene->marks[i] & MARK_CRASHED) {
                svg_cross(file, at);
            } else if (!crashed && !(scene->marks[i] & MARK_CRASHED)) {
                svg_dot(file, at, radius);
            }
        }
    }
    fputs("</g>\n", file);
}

// Panels differ in scale, so each has a bar of 1, 2 or 5 times a power of ten.
static void draw_scale(FILE *file, double units_per_pixel) {
    double most = 60 * units_per_pixel;
    double length = pow(10, floor(log10(most)));
    if (2 * length <= most) {
        length *= 5 * length <= most ? 5 : 2;
    }
    double pixels = length / units_per_pixel;
    fprintf(file,
            "<path d='M8 %dv3h%.2fv-3' fill='none' stroke='#555' stroke-width='0.8'/>\n"
            "<text x='%.2f' y='%d' font-size='9' fill='#555'>%g</text>\n",
            PANEL_SIZE - 11, pixels, pixels + 12, PANEL_SIZE - 7, length);
}

void svg_panel(FILE *file, const Scene *scene, size_t robots) {
    Frame frame = frame_fitting(scene->box, PAGE, MARGIN);
    double radius = lesser(3.2, greater(1.1, 18 / sqrt((double)robots)));
    fputs("<g clip-path='url(#panel)'>\n", file);
    draw_curves(file, scene, &frame);
    draw_moves(file, scene, robots, &frame, radius);
    draw_robots(file, scene, robots, &frame, radius);
    fputs("</g>\n", file);
    draw_scale(file, frame.unit.x);
    fprintf(file, "<rect width='%d' height='%d' fill='none' stroke='#ccc'/>\n", PANEL_SIZE,
            PANEL_SIZE);
}
