// Tries the shapes that f allows, lowest order first. A pass rests on a witness: a curve, and for
// each robot a point of it within that robot's allowance.
#include "scheduler/judge/conic/verdict.h"

#include "scheduler/judge/conic/least_squares.h"

enum { CORNERS = 4, MOST_AXIS_STEPS = 5 };

// The two ends of the frame's unit, and twice the site that is farthest from those before.
static void find_corners(const Sites *all, Point corners[CORNERS]) {
    corners[0] = (Point){0, 0};
    for (size_t k = 1; k < CORNERS; k++) {
        double most = -1;
        for (const Site *site = all->sites; site < all->sites + all->count; site++) {
            double room = INFINITY;
            for (size_t i = 0; i < k; i++) {
                room = lesser(room, point_distance_squared(site->place, corners[i]));
            }
            corners[k] = room > most ? site->place : corners[k];
            most = greater(room, most);
        }
    }
}

static bool is_on_line(const Site *site, Point a, Point b) {
    double area = point_turn(site->place, a, b);
    double reach = DEGENERATE * site->allowance;
    return area * area <= reach * reach * point_distance_squared(a, b);
}

typedef enum { NO_PAIR, CROSSING_PAIR, PARALLEL_PAIR } LinePair;

// Whether one more line holds the sites that line ab leaves.
static LinePair pair_with(const Sites *all, Point a, Point b) {
    Point ends[2] = {a, a};
    size_t left = 0;
    for (const Site *site = all->sites; site < all->sites + all->count; site++) {
        if (!is_on_line(site, a, b)) { // they come in order along any line
            ends[left++ > 0] = site->place;
        }
    }
    for (const Site *site = all->sites; left > 2 && site < all->sites + all->count; site++) {
        if (!is_on_line(site, a, b) && !is_on_line(site, ends[0], ends[1])) {
            return NO_PAIR;
        }
    }
    if (all->count == CORNERS && left == 2) {
        return NO_PAIR; // as any four are
    }
    double sine = point_cross(point_unit(point_sub(b, a)), point_unit(point_sub(ends[1], ends[0])));
    return left > 1 && fabs(sine) > DEGENERATE * LEEWAY ? CROSSING_PAIR : PARALLEL_PAIR;
}

// Of any three sites on a pair of lines, two share one.
static LinePair line_pair(const Sites *all, const Point *corners) {
    LinePair pair = NO_PAIR;
    for (size_t i = 0; i < 3 && pair != PARALLEL_PAIR; i++) {
        LinePair found = pair_with(all, corners[i], corners[(i + 1) % 3]);
        pair = found == NO_PAIR ? pair : found;
    }
    return pair;
}

static double discriminant(Quadratic p, Quadratic q) {
    return p.xy * q.xy - 2 * (p.xx * q.yy + p.yy * q.xx);
}

// The directions across the axes of the two parabolas through the corners.
static void guess_axes(const Point *corners, Point across[2]) {
    Quadratic p = quadratic_product(point_perp(point_sub(corners[1], corners[0])),
                                    point_perp(point_sub(corners[3], corners[2])));
    Quadratic q = quadratic_product(point_perp(point_sub(corners[2], corners[0])),
                                    point_perp(point_sub(corners[3], corners[1])));
    double pp = discriminant(p, p);
    double pq = discriminant(p, q);
    double qq = discriminant(q, q);
    double root = -pq - copysign(sqrt(greater(pq * pq - pp * qq, 0)), pq);
    const Point mixes[2] = {{root, pp}, {qq, root}};
    for (size_t i = 0; i < 2; i++) {
        double xx = point_dot(mixes[i], (Point){p.xx, q.xx});
        double xy = point_dot(mixes[i], (Point){p.xy, q.xy});
        double yy = point_dot(mixes[i], (Point){p.yy, q.yy});
        across[i] = quadratic_across((Quadratic){xx, xy, yy});
    }
}

// Two parallel lines have no slope along their axis.
static bool opens(const Equation *parabola, Point axis) {
    Point slope = equation_slope(parabola, (Point){1, 0});
    double steepest = greater(point_length(slope), point_length(parabola->linear));
    return fabs(point_dot(parabola->linear, axis)) > DEGENERATE * LEEWAY * steepest;
}

// With its axis given, a parabola is linear in its terms. One more term turns the axis a little.
static Estimate parabola_near(const Sites *all, Point across, Scratch scratch) {
    Estimate best = {.miss = INFINITY};
    for (int step = 0; step < MOST_AXIS_STEPS; step++) {
        Point axis = point_perp(across);
        Basis basis = {{quadratic_product(across, across), quadratic_product(across, axis)}, 2};
        Estimate turned = closest_curve(all, &basis, scratch);
        if (turned.floor >= WRONG_AXIS) {
            break;
        }
        basis.count = 1;
        Estimate trial = closest_curve(all, &basis, scratch);
        best = trial.miss < best.miss && opens(&trial.equation, axis) ? trial : best;
        if (best.miss <= SNUG || isnan(turned.floor)) {
            break;
        }
        across = point_unit(equation_slope(&(Equation){turned.equation.square}, across));
    }
    return best;
}

static Estimate closest_parabola(const Sites *all, const Point *corners, Scratch scratch) {
    Point across[3] = {[2] = {1, 0}}; // an arc too flat to tell its axis may as well be level
    guess_axes(corners, across);
    Estimate best = {.miss = INFINITY};
    size_t guesses = greater(fabs(corners[2].y), fabs(corners[3].y)) < FLAT_ARC ? 3 : 2;
    for (size_t i = 0; i < guesses && best.miss > SNUG; i++) {
        Estimate trial = parabola_near(all, across[i], scratch);
        best = trial.miss < best.miss ? trial : best;
    }
    return best;
}

typedef struct {
    Shape shape;
    Estimate estimate;
} Witness;

// Returns whether the search can stop.
static bool consider(Witness *best, Shape shape, Estimate estimate) {
    if (estimate.miss < best->estimate.miss) {
        *best = (Witness){shape, estimate};
    }
    return best->estimate.miss <= SNUG;
}

// `order` is the number of points that fix the highest shape allowed.
static Witness find_witness(const Sites *all, size_t order, Scratch scratch) {
    Witness best = {.estimate.miss = INFINITY};
    if (consider(&best, SHAPE_LINE, closest_curve(all, &LINES, scratch)) || order < CIRCLE_POINTS ||
        consider(&best, SHAPE_CIRCLE, closest_curve(all, &CIRCLES, scratch)) ||
        order < PARABOLA_POINTS) {
        return best;
    }
    Point corners[CORNERS] = {{0, 0}};
    find_corners(all, corners);
    // Far from its vertex, a parabola's arms are straight to the last digit, but never parallel.
    LinePair pair = line_pair(all, corners);
    if (pair == PARALLEL_PAIR ||
        consider(&best, SHAPE_PARABOLA, closest_parabola(all, corners, scratch)) ||
        order < CONIC_POINTS || pair == CROSSING_PAIR) {
        return best;
    }
    Estimate conic = closest_curve(all, &CONICS, scratch);
    consider(&best, equation_kind(&conic.equation), conic);
    return best;
}

// A Conic's frame starts on the curve: here, beside the last site.
static Conic conic_of(const Witness *witness, const Sites *all) {
    const Equation *equation = &witness->estimate.equation;
    Point last = all->sites[all->count - 1].place;
    Point foot = point_add(last, step_to_curve(equation, last));
    return conic_out(&all->frame, equation_conic(equation, witness->shape, foot));
}

Verdict verdict_on(const Point *points, size_t count, size_t faults, Scratch scratch) {
    Box box = box_around(points, count);
    if (faults == 1 || point_equal(box.low, box.high)) {
        return (Verdict){faults == 1 && point_equal(box.low, box.high), .shape = SHAPE_POINT};
    }
    Sites all = sites_of(points, count, &scratch);
    Witness witness = find_witness(&all, faults < all.count ? faults : all.count, scratch);
    if (!(witness.estimate.miss <= 1)) {
        return (Verdict){.formed = false};
    }
    double distance = 0;
    for (const Site *site = all.sites; site < all.sites + all.count; site++) {
        Point step = step_to_curve(&witness.estimate.equation, site->place);
        distance = greater(distance, point_length(step));
    }
    return (Verdict){true, witness.shape, conic_of(&witness, &all),
                     distance * point_length(all.frame.unit)};
}
