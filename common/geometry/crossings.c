// One conic's path, put into another's equation, is a quartic.
#include "common/geometry/crossings.h"

#include "common/geometry/path.h"
#include "common/geometry/tolerance.h"

enum { DEGREE = 4, MOST_STEPS = 60 };

typedef struct {
    double terms[DEGREE + 1]; // lowest power first
} Polynomial;

typedef struct {
    double at[DEGREE];
    size_t count;
} Roots;

static double evaluate(const Polynomial *p, double t) {
    const double *k = p->terms;
    return (((k[4] * t + k[3]) * t + k[2]) * t + k[1]) * t + k[0];
}

static Polynomial derivative(const Polynomial *p) {
    const double *k = p->terms;
    return (Polynomial){{k[1], 2 * k[2], 3 * k[3], 4 * k[4], 0}};
}

// Newton's method, which bisects whenever it would leave the bracket.
static double root_between(const Polynomial *p, const Polynomial *slope, double below,
                           double above) {
    double t = (below + above) / 2;
    for (int i = 0; i < MOST_STEPS; i++) {
        double value = evaluate(p, t);
        *(value < 0 ? &below : &above) = t;
        double next = t - value / evaluate(slope, t);
        if (fabs(next - t) < LAST_NEWTON_STEP) {
            return next;
        }
        t = (next - below) * (next - above) < 0 ? next : (below + above) / 2;
    }
    return t;
}

// The two ranges that are searched overlap, so that no root falls between them.
static const double RANGE = 1 + TIE_BREAK;

// Between two turning points there is at most one root.
static Roots roots_between(const Polynomial *p, const Polynomial *slope, const Roots *turns) {
    Roots roots = {0};
    double left = -RANGE;
    bool left_negative = evaluate(p, left) < 0;
    for (size_t i = 0; i <= turns->count; i++) {
        double right = i < turns->count ? turns->at[i] : RANGE;
        bool right_negative = evaluate(p, right) < 0;
        if (left_negative != right_negative) {
            roots.at[roots.count++] = left_negative ? root_between(p, slope, left, right)
                                                    : root_between(p, slope, right, left);
        }
        left = right;
        left_negative = right_negative;
    }
    return roots;
}

static void solve(Polynomial quartic, Roots *roots, Roots *turns) {
    Polynomial chain[DEGREE + 1] = {quartic};
    for (size_t i = 1; i <= DEGREE; i++) {
        chain[i] = derivative(&chain[i - 1]);
    }
    *roots = (Roots){0};
    for (size_t i = DEGREE; i > 0; i--) {
        *turns = *roots;
        *roots = roots_between(&chain[i - 1], &chain[i], turns);
    }
}

static Polynomial substitute(const Path *p, const Conic *conic) {
    Polynomial quartic = {{0}};
    for (size_t i = 0; i < 3; i++) {
        double times_x = conic->xx * p->x[i] + conic->xy * p->y[i] + conic->x * p->w[i];
        double times_y = conic->yy * p->y[i] + conic->y * p->w[i];
        for (size_t j = 0; j < 3; j++) {
            quartic.terms[i + j] += times_x * p->x[j] + times_y * p->y[j];
        }
    }
    return quartic;
}

size_t conic_crossings(const Conic *path, const Conic *other, double touch,
                       Point found[MAX_CROSSINGS]) {
    Path near = conic_path(path, &other->frame);
    Path halves[2] = {near, path_reversed(&near)};
    size_t count = 0;
    for (size_t half = 0; half < 2; half++) {
        Roots roots;
        Roots turns;
        solve(substitute(&halves[half], other), &roots, &turns);
        for (size_t i = 0; i < roots.count + turns.count; i++) {
            bool is_root = i < roots.count;
            double t = is_root ? roots.at[i] : turns.at[i - roots.count];
            Point point = frame_out(&other->frame, path_point(&halves[half], t));
            if (point_finite(point) && (is_root || conic_within(other, point, touch))) {
                found[count++] = point;
            }
        }
    }
    return count;
}
