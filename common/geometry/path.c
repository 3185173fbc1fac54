#include "common/geometry/path.h"

enum { DEEPEST_SPLIT = 48, MOST_PIECES = 20000 };

// Lines through the conic's origin meet it once more; t is their slope, scaled by the curvature.
Path conic_path(const Conic *conic, const Frame *frame) {
    double slope = point_length((Point){conic->x, conic->y});
    Point n = {conic->x / slope, conic->y / slope};
    Point t = point_perp(n);
    double tt = (conic->xx * t.x * t.x + conic->xy * t.x * t.y + conic->yy * t.y * t.y) / slope;
    double nn = (conic->xx + conic->yy) / slope - tt;
    double tn = (2 * conic->xx * t.x * n.x + conic->xy * (t.x * n.y + t.y * n.x) +
                 2 * conic->yy * t.y * n.y) /
                slope;
    Point terms[3] = {{0, 0}, t, point_scale(n, -tt)};
    Point origin = frame_in(frame, conic->frame.origin);
    Path path = {.w = {1, -tn, tt * nn}};
    for (size_t i = 0; i < 3; i++) {
        Point term = frame_vector_in(frame, frame_vector_out(&conic->frame, terms[i]));
        path.x[i] = term.x + origin.x * path.w[i];
        path.y[i] = term.y + origin.y * path.w[i];
    }
    return path;
}

Path path_reversed(const Path *path) {
    return (Path){{path->x[2], path->x[1], path->x[0]},
                  {path->y[2], path->y[1], path->y[0]},
                  {path->w[2], path->w[1], path->w[0]}};
}

// The polar form: the quadratic itself where s = t, and the control value between them elsewhere.
static double blossom(const double *k, double s, double t) {
    return k[0] + k[1] * (s + t) / 2 + k[2] * s * t;
}

static Point blossom_point(const Path *path, double s, double t) {
    return point_scale((Point){blossom(path->x, s, t), blossom(path->y, s, t)},
                       1 / blossom(path->w, s, t));
}

Point path_point(const Path *path, double t) { return blossom_point(path, t, t); }

typedef struct {
    Box window;
    double error;
    ArcFunction *arc;
    void *context;
    size_t pieces;
} Tracer;

// Where a parabola passes through infinity its weights are only rounding errors, of either sign.
// This tells that a piece is outside the window without dividing by them.
static bool is_far_away(const Path *path, double s, double t, Box window) {
    const double ends[3][2] = {{s, s}, {s, t}, {t, t}};
    Point heading = point_unit((Point){blossom(path->x, s, s), blossom(path->y, s, s)});
    double reach = point_length(window.low) + point_distance(window.low, window.high);
    for (size_t i = 0; i < 3; i++) {
        const double *at = ends[i];
        Point p = {blossom(path->x, at[0], at[1]), blossom(path->y, at[0], at[1])};
        if (!(point_dot(p, heading) > reach * fabs(blossom(path->w, at[0], at[1])))) {
            return false;
        }
    }
    return true;
}

// A piece whose weights share a sign stays within the triangle of its control points.
// NOLINTNEXTLINE(misc-no-recursion): bounded by DEEPEST_SPLIT
static void trace_piece(Tracer *tracer, const Path *path, double s, double t, int depth) {
    double first = blossom(path->w, s, s);
    double middle = blossom(path->w, s, t);
    double last = blossom(path->w, t, t);
    if (first * middle > 0 && middle * last > 0) {
        Point p[3] = {path_point(path, s), blossom_point(path, s, t), path_point(path, t)};
        Box box = box_around(p, 3);
        Box window = tracer->window;
        if (box.high.x < window.low.x || box.low.x > window.high.x || box.high.y < window.low.y ||
            box.low.y > window.high.y) {
            return;
        }
        double weight = fabs(middle) / sqrt(first * last);
        double bulge = point_distance(p[1], point_between(p[0], p[2], 0.5));
        if (bulge * fabs(weight - 1) / (2 * (weight + 1)) < tracer->error &&
            point_distance(box.low, box.high) < point_distance(window.low, window.high)) {
            tracer->arc(tracer->context, p[0], p[1], p[2]);
            return;
        }
    }
    if (depth < DEEPEST_SPLIT && !is_far_away(path, s, t, tracer->window) &&
        tracer->pieces++ < MOST_PIECES) {
        trace_piece(tracer, path, s, (s + t) / 2, depth + 1);
        trace_piece(tracer, path, (s + t) / 2, t, depth + 1);
    }
}

void path_trace(const Path *path, Box window, double error, ArcFunction *arc, void *context) {
    Tracer tracer = {.window = window, .error = error, .arc = arc, .context = context};
    Path reversed = path_reversed(path);
    trace_piece(&tracer, &reversed, 0, -1, 0);
    trace_piece(&tracer, path, -1, 1, 0);
    trace_piece(&tracer, &reversed, 1, 0, 0);
}

Frame frame_fitting(Box content, Box page, double margin) {
    Point size = point_sub(content.high, content.low);
    Point room = point_sub(point_sub(page.high, page.low), (Point){2 * margin, 2 * margin});
    double unit = greater(size.x / room.x, size.y / room.y);
    unit = unit > 0 ? unit : 1 / room.x;
    Point middle = point_scale(point_mirror(point_between(page.low, page.high, 0.5)), unit);
    return frame_make(point_sub(point_between(content.low, content.high, 0.5), middle),
                      (Point){unit, 0}, -1);
}
