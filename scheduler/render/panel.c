#include "scheduler/render/panel.h"

#include "common/geometry/path.h"
#include "common/memory.h"

static const double MARGIN = 24, LEAST_HEIGHT = 90, CURVE_ERROR = 0.03;
enum { FEW_MOVES = 40, MOST_UNIFORM_POINTS = 100 };

double panel_height(double width, Box window) {
    Point span = point_sub(window.high, window.low);
    double shape = span.y < span.x ? span.y / span.x : span.y > 0;
    double height = ceil(shape * (width - 2 * MARGIN) + 2 * MARGIN) + 20; // and the scale bar
    return height > 0.7 * width ? width : greater(height, LEAST_HEIGHT);
}

Frame panel_frame(Point size, Box window) {
    return frame_fitting(window, (Box){{0, 0}, size}, MARGIN);
}

Panel panel_open(Page *page, Point corner, Point size, Box window, size_t robots) {
    Panel panel = {.page = page,
                   .size = size,
                   .frame = panel_frame(size, window),
                   .radius =
                       lesser(ROBOT_RADIUS, greater(1.1, size.x / 12 / sqrt((double)robots)))};
    canvas_enter(&page->canvas, "panel", corner, (Point){0, 0});
    canvas_enter(&page->canvas, NULL, (Point){0, 0}, size);
    labels_avoid(&panel.labels, (Obstacle){{8, size.y - 9}, {90, size.y - 9}, 6});
    return panel;
}

// Brings the far end of a line in, since no format draws well to a point very far off.
static Point within_reach(const Panel *self, Point from, Point to) {
    Point way = point_sub(to, from);
    double length = hypot(way.x, way.y);
    return length > 2 * self->size.x ? point_add(from, point_scale(way, 2 * self->size.x / length))
                                     : to;
}

static bool is_inside(const Panel *self, Point point) {
    return point.x >= 0 && point.y >= 0 && point.x <= self->size.x && point.y <= self->size.y;
}

void panel_line(Panel *self, Sign sign, Point from, Point to, double weight) {
    bool is_sight = sign == SIGN_LINK || sign == SIGN_SEEN;
    Point start = frame_in(&self->frame, from);
    Point end = within_reach(self, start, frame_in(&self->frame, to));
    // A shorter one would be hidden under its robot.
    if (is_inside(self, start) && point_finite(end) && point_distance(start, end) > self->radius) {
        sign_line(self->page, sign, start, end, is_sight ? 0 : self->radius, weight);
        if (!is_sight && weight == 1) {
            labels_avoid(&self->labels, (Obstacle){start, end, 1});
        }
    }
}

typedef struct {
    Panel *panel;
    Sign sign;
    Point at;
} Tracing;

static void draw_arc(void *context, Point from, Point control, Point to) {
    Tracing *tracing = context;
    Page *page = tracing->panel->page;
    if (!(point_distance(tracing->at, from) < CURVE_ERROR)) {
        sign_pen(page, tracing->sign, 1);
        canvas_move(&page->canvas, from);
    }
    canvas_curve(&page->canvas, control, to);
    tracing->at = to;
    if (tracing->sign != SIGN_ENCLOSING) {
        Point middle = point_between(point_between(from, to, 0.5), control, 0.5);
        labels_avoid(&tracing->panel->labels, (Obstacle){from, middle, 1});
        labels_avoid(&tracing->panel->labels, (Obstacle){middle, to, 1});
    }
}

void panel_curves(Panel *self, const Scene *scene) {
    static const Sign SIGNS[CURVE_ROLES] = {[CURVE_ENCLOSING] = SIGN_ENCLOSING,
                                            [CURVE_PATTERN] = SIGN_PATTERN,
                                            [CURVE_TARGET] = SIGN_TARGET};
    for (size_t i = 0; i < scene->curve_count; i++) {
        Path path = conic_path(&scene->curves[i].conic, &self->frame);
        path_trace(&path, (Box){{0, 0}, self->size}, CURVE_ERROR, draw_arc,
                   &(Tracing){self, SIGNS[scene->curves[i].role], {NAN, NAN}});
    }
}

void panel_sight(Panel *self, const Scene *scene, double visibility) {
    const SightLines *sight = &scene->sight;
    if (visibility > 0) {
        Point centre = frame_in(&self->frame, scene->before[sight->eye]);
        Point to_corner = {greater(centre.x, self->size.x - centre.x),
                           greater(centre.y, self->size.y - centre.y)};
        double radius = visibility / self->frame.unit.x;
        if (radius < point_length(to_corner) && radius > self->radius) {
            sign_pen(self->page, SIGN_RANGE, 1);
            canvas_disc(&self->page->canvas, centre, radius);
        }
    }
    for (size_t i = 0; i < sight->link_count; i++) {
        panel_line(self, visibility > 0 ? SIGN_LINK : SIGN_SEEN,
                   scene->before[sight->links[i].from], scene->before[sight->links[i].to], 1);
    }
}

// Whether the robot has a line of this kind in the scene.
static bool has_line(const Scene *scene, size_t robot, Sign sign) {
    unsigned marks = scene->marks[robot];
    if (sign == SIGN_MOVE) {
        return !point_equal(scene->before[robot], scene->after[robot]);
    }
    Sign own = marks & MARK_PENDING ? SIGN_PENDING : SIGN_UNFINISHED;
    return sign == (marks & MARK_SUPPRESSED ? SIGN_SUPPRESSED : own) &&
           !point_equal(scene->after[robot], scene->destinations[robot]);
}

typedef struct {
    Point from, to;
} Line;

// Skips a line that is already listed, so a stack has one. Beyond MOST_MOVES it does not check.
static size_t add_line(Line *lines, size_t count, Line line) {
    for (size_t i = 0; count <= MOST_MOVES && i < count; i++) {
        if (point_equal(lines[i].from, line.from) && point_equal(lines[i].to, line.to)) {
            return count;
        }
    }
    lines[count] = line;
    return count + 1;
}

static void draw_lines(Panel *self, const Scene *scene, Sign sign) {
    const Point *from = sign == SIGN_MOVE ? scene->before : scene->after;
    const Point *to = sign == SIGN_MOVE ? scene->after : scene->destinations;
    Line *lines = allocate(scene->count, sizeof *lines);
    size_t count = 0;
    for (size_t i = 0; i < scene->count; i++) {
        count = has_line(scene, i, sign) ? add_line(lines, count, (Line){from[i], to[i]}) : count;
    }
    size_t stride = (count + MOST_MOVES - 1) / MOST_MOVES;
    self->thinned = self->thinned || stride > 1;
    for (size_t i = 0; i < count; i += stride) {
        panel_line(self, sign, lines[i].from, lines[i].to, count <= FEW_MOVES ? 1 : 0.35);
    }
    free(lines);
}

void panel_moves(Panel *self, const Scene *scene) {
    draw_lines(self, scene, SIGN_UNFINISHED);
    draw_lines(self, scene, SIGN_SUPPRESSED);
    draw_lines(self, scene, SIGN_PENDING);
    draw_lines(self, scene, SIGN_MOVE);
    // Rings that touch would be a smear, and would hide the dashes of the target.
    size_t stride = (scene->uniform_count + MOST_UNIFORM_POINTS - 1) / MOST_UNIFORM_POINTS;
    self->thinned = self->thinned || stride > 1;
    for (size_t i = 0; i < scene->uniform_count; i += stride) {
        Point at = frame_in(&self->frame, scene->uniform[i]);
        double radius = greater(1, 0.65 * self->radius);
        if (is_inside(self, at)) {
            sign_pen(self->page, SIGN_UNIFORM, radius / 2.6);
            canvas_disc(&self->page->canvas, at, radius);
            labels_avoid(&self->labels, (Obstacle){at, at, radius - 0.5});
        }
    }
}

void panel_robots(Panel *self, const Scene *scene, Numbering numbering) {
    Spots spots = spots_find(scene, &self->frame);
    // Where most robots have come together, there is room to draw them at full size.
    double radius = greater(self->radius, spots.count <= FEW_MOVES ? ROBOT_RADIUS : 0);
    labels_of_spots(&self->labels, self->page, &spots, scene, numbering,
                    scene->sight.known ? scene->sight.eye : SIZE_MAX, radius);
    // Labels have an opaque background. It may cover robots of a crowd, but not of a small swarm.
    bool crowd = radius < ROBOT_RADIUS / 2;
    if (crowd) {
        spots_draw(self->page, &spots, scene, radius);
    }
    labels_place(&self->labels, self->page, self->size);
    if (!crowd) {
        spots_draw(self->page, &spots, scene, radius);
    }
    labels_write(&self->labels, self->page);
    spots_free(&spots);
}

// The bar is 1, 2 or 5 times a power of ten.
void panel_scale(Panel *self, double first_unit) {
    Canvas *canvas = &self->page->canvas;
    Font font = {.size = 10, .colour = self->page->theme->quiet};
    double unit = self->frame.unit.x;
    double most = 55 * unit;
    double length = pow(10, floor(log10(most)));
    if (2 * length <= most) {
        length *= 5 * length <= most ? 5 : 2;
    }
    double right = 8 + length / unit;
    double y = self->size.y - 7;
    char text[48];
    canvas_pen(canvas, "scale", line_pen(font.colour, 1));
    canvas_segment(canvas, (Point){8, y - 3}, (Point){8, y});
    canvas_line(canvas, (Point){right, y});
    canvas_line(canvas, (Point){right, y - 3});
    snprintf(text, sizeof text, "%g", length);
    canvas_text(canvas, (Point){right + 4, y + 1}, font, text);
    double zoom = first_unit / unit;
    if (fabs(log(zoom)) > 0.05) {
        snprintf(text, sizeof text, zoom >= 100 && zoom < 1e6 ? "zoom %.0f" : "zoom %.2g", zoom);
        font.alignment = ALIGN_RIGHT;
        canvas_text(canvas, (Point){self->size.x - 7, y + 1}, font, text);
    }
}

void panel_close(Panel *self, bool in_loop) {
    Page *page = self->page;
    canvas_leave(&page->canvas);
    if (in_loop) {
        sign_pen(page, SIGN_LOOP, 1);
    } else {
        canvas_pen(&page->canvas, NULL, line_pen(page->theme->faint, 1));
    }
    canvas_box(&page->canvas, (Box){{0, 0}, self->size});
    canvas_leave(&page->canvas);
    labels_free(&self->labels);
}
