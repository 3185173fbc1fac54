// Damped Gauss-Newton steps on the weighted squares of the distances, inside Lawson's iteration.
#include "scheduler/judge/conic/minimax.h"

#include "scheduler/judge/conic/distance.h"

enum { MOST_TERMS = 6, MOST_STEPS = 600 };
static const double LEAST_DAMPING = 1e-13, FIRST_DAMPING = 1e-6, MOST_DAMPING = 1e3;
// A step that leaves more than these shares of the squares is the last before the weights change,
// and shows that the squares are at their least.
static const double SLOWED = 0.9, SETTLED = 0.999;
static const double LEAST_WEIGHT = 1e-9;

typedef struct {
    Equation curve;
    Point steps[MOST_FITTED_SITES];
    double worst;
} Trial;

static void measure(const Sites *sites, Trial *trial) {
    trial->worst = 0;
    for (size_t i = 0; i < sites->count; i++) {
        trial->steps[i] = step_to_nearest(&trial->curve, sites->sites[i].place);
        double distance = point_length(trial->steps[i]);
        trial->worst = isfinite(distance) ? greater(trial->worst, distance) : INFINITY;
    }
}

static double squares_of(const Trial *trial, const double *weights, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += weights[i] * point_dot(trial->steps[i], trial->steps[i]);
    }
    return sum;
}

// The squares that a curve of that order can gain. A parabola's second turns its axis.
static Basis freedom_of(Order order, Quadratic square) {
    if (order != PARABOLA_POINTS) {
        return order == LINE_POINTS ? LINES : order == CIRCLE_POINTS ? CIRCLES : CONICS;
    }
    Point across = quadratic_across(square);
    double size = 2 * (square.xx + square.yy);
    return (Basis){{quadratic_product(across, across),
                    quadratic_product(across, point_scale(point_perp(across), size))},
                   2};
}

// The last column is the right-hand side, and gets the solution.
static void solve(double system[MOST_TERMS][MOST_TERMS + 1], size_t terms) {
    for (size_t i = 0; i < terms; i++) {
        for (size_t j = 0; j < terms; j++) {
            double factor = j == i ? 0 : system[j][i] / system[i][i];
            for (size_t k = i; k <= terms; k++) {
                system[j][k] -= factor * system[i][k];
            }
        }
    }
    for (size_t i = 0; i < terms; i++) {
        system[i][terms] /= system[i][i];
    }
}

// Adding a term moves the curve by that term's value over the slope, both at the nearest point.
static Equation step_from(const Sites *sites, Order order, const Trial *now, const double *weights,
                          double damping) {
    Equation curve = now->curve;
    Basis basis = freedom_of(order, curve.square);
    size_t terms = 3 + basis.count;
    double system[MOST_TERMS][MOST_TERMS + 1] = {{0}};
    for (size_t i = 0; i < sites->count; i++) {
        Point foot = point_add(sites->sites[i].place, now->steps[i]);
        Point slope = equation_slope(&curve, foot);
        double row[MOST_TERMS + 1] = {1, foot.x, foot.y};
        for (size_t j = 0; j < basis.count; j++) {
            row[3 + j] = equation_value(&(Equation){basis.squares[j]}, foot);
        }
        row[terms] = point_dot(slope, now->steps[i]);
        double weight = weights[i] / point_dot(slope, slope);
        for (size_t j = 0; j < terms; j++) {
            for (size_t k = 0; k <= terms; k++) {
                system[j][k] += weight * row[j] * row[k];
            }
        }
    }
    for (size_t j = terms; j-- > 0;) {
        system[j][j] += damping * (system[j][j] + LEAST_DAMPING * system[0][0]);
    }
    solve(system, terms);
    curve.constant += system[0][terms];
    curve.linear = point_add(curve.linear, (Point){system[1][terms], system[2][terms]});
    if (order == PARABOLA_POINTS) {
        Point across =
            point_rotate(quadratic_across(curve.square), point_unit((Point){1, system[4][terms]}));
        double size = curve.square.xx + curve.square.yy + system[3][terms];
        curve.square = quadratic_product(across, point_scale(across, size));
        return curve;
    }
    for (size_t j = 0; j < basis.count; j++) {
        curve.square.xx += system[3 + j][terms] * basis.squares[j].xx;
        curve.square.xy += system[3 + j][terms] * basis.squares[j].xy;
        curve.square.yy += system[3 + j][terms] * basis.squares[j].yy;
    }
    return curve;
}

static void reweigh(const Trial *now, double *weights, size_t count) {
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        total += weights[i] *= point_length(now->steps[i]);
    }
    for (size_t i = 0; i < count; i++) {
        weights[i] = greater(weights[i] / total, LEAST_WEIGHT);
    }
}

double minimax_fit(const Sites *sites, Order order, double reach, Equation *curve) {
    size_t count = sites->count;
    double weights[MOST_FITTED_SITES];
    for (size_t i = 0; i < count; i++) {
        weights[i] = 1 / (double)count;
    }
    Trial now = {*curve};
    Trial next;
    measure(sites, &now);
    double least = now.worst;
    double damping = FIRST_DAMPING;
    for (int i = 0; i < MOST_STEPS && least > reach && isfinite(least); i++) {
        next.curve = step_from(sites, order, &now, weights, damping);
        measure(sites, &next);
        double before = squares_of(&now, weights, count);
        double after = squares_of(&next, weights, count);
        if (!(after <= before / SETTLED)) {
            if ((damping *= 30) > MOST_DAMPING) {
                break;
            }
            continue;
        }
        now = next;
        damping = greater(damping / 10, LEAST_DAMPING);
        *curve = now.worst < least ? now.curve : *curve;
        least = lesser(now.worst, least);
        if (after > reach * reach && after > SETTLED * before) {
            break; // no curve's worst is below its weighted mean
        }
        if (after <= reach * reach && after > SLOWED * before) {
            reweigh(&now, weights, count);
        }
    }
    return least;
}
