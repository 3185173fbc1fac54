// Taubin's fit, which weighs an equation's values against its slopes, inside Lawson's iteration,
// which shifts weight to the worst sites until the squares stand for the maximum.
#include "scheduler/judge/conic/least_squares.h"

enum { MOST_TERMS = 6, LINEAR_TERMS = 3, INVERSE_STEPS = 4, MOST_REWEIGHINGS = 30 };

// Compiled once for each number of terms, so that the short loops over them unroll.
#define UNROLLED __attribute__((always_inline)) static inline

// Stands in for a sum of squares of zero, which an exact fit leaves.
static const double NEXT_TO_NOTHING = 1e-100;
// A site that one pass fits exactly keeps this much of its weight for the next.
static const double LEAST_SHARE = 0.1;
// The floor is found by iteration too, so it ends the search only from this far above 1.
static const double OUT_OF_REACH = 2;

const Basis LINES = {.count = 0};
const Basis CIRCLES = {{{1, 0, 1}}, 1};
const Basis CONICS = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, 3};

// The weighted squares of the values, as U' D U with U unit upper triangular, and of the slopes.
// Multiplying out the first would lose half the digits.
typedef struct {
    size_t terms;
    double diagonal[MOST_TERMS];
    double upper[MOST_TERMS][MOST_TERMS];
    double slopes[MOST_TERMS][MOST_TERMS];
} Sums;

static double square_at(const Quadratic *square, Point p) {
    return (square->xx * p.x + square->xy * p.y) * p.x + square->yy * p.y * p.y;
}

static Point square_slope(const Quadratic *square, Point p) {
    return (Point){2 * square->xx * p.x + square->xy * p.y,
                   2 * square->yy * p.y + square->xy * p.x};
}

double equation_value(const Equation *equation, Point p) {
    return square_at(&equation->square, p) + point_dot(equation->linear, p) + equation->constant;
}

Point equation_slope(const Equation *equation, Point point) {
    return point_add(square_slope(&equation->square, point), equation->linear);
}

Shape equation_kind(const Equation *equation) {
    Quadratic q = equation->square;
    return q.xy * q.xy < 4 * q.xx * q.yy ? SHAPE_ELLIPSE : SHAPE_HYPERBOLA;
}

Conic equation_conic(const Equation *equation, Shape shape, Point foot) {
    Point slope = equation_slope(equation, foot);
    Quadratic q = equation->square;
    if (shape == SHAPE_LINE) {
        return (Conic){SHAPE_LINE, frame_make(foot, point_unit(point_perp(slope)), 1), .y = 1};
    }
    return (Conic){shape, frame_make(foot, (Point){1, 0}, 1), q.xx, q.xy, q.yy, slope.x, slope.y};
}

Point step_to_curve(const Equation *equation, Point point) {
    Point slope = equation_slope(equation, point);
    double value = equation_value(equation, point);
    double rise = point_dot(slope, slope);
    double root = sqrt(rise * rise - 4 * value * square_at(&equation->square, slope));
    return point_scale(slope, -2 * value / (rise + root));
}

// Gentleman's rotations, which need no square roots.
UNROLLED void add_site(Sums *sums, const Basis *basis, const Site *site, double weight) {
    Point p = site->place;
    double row[MOST_TERMS] = {1, p.x, p.y};
    Point slopes[MOST_TERMS] = {{0, 0}, {1, 0}, {0, 1}};
    for (size_t i = 0; LINEAR_TERMS + i < sums->terms; i++) {
        row[LINEAR_TERMS + i] = square_at(&basis->squares[i], p);
        slopes[LINEAR_TERMS + i] = square_slope(&basis->squares[i], p);
    }
    for (size_t i = 1; i < sums->terms; i++) {
        for (size_t j = 1; j <= i; j++) {
            sums->slopes[j][i] = sums->slopes[i][j] += weight * point_dot(slopes[i], slopes[j]);
        }
    }
    weight /= site->allowance * site->allowance;
    for (size_t i = 0; i < sums->terms; i++) {
        double total = sums->diagonal[i] + weight * row[i] * row[i];
        if (total > 0) {
            double kept = sums->diagonal[i] / total;
            double taken = weight * row[i] / total;
            for (size_t j = i + 1; j < sums->terms; j++) {
                double before = sums->upper[i][j];
                sums->upper[i][j] = kept * before + taken * row[j];
                row[j] -= row[i] * before;
            }
            sums->diagonal[i] = total;
            weight *= kept;
        }
    }
}

// Inverse iteration for the mix of terms with the least ratio of values to slopes. Returns that.
UNROLLED double least_mix(const Sums *sums, double mix[MOST_TERMS]) {
    size_t terms = sums->terms;
    double push[MOST_TERMS];
    double inverses[MOST_TERMS];
    for (size_t i = 0; i < terms; i++) {
        inverses[i] = 1 / greater(sums->diagonal[i], NEXT_TO_NOTHING);
        push[i] = sqrt(sums->slopes[i][i] * (double)i); // uneven, so that no symmetry cancels it
    }
    double ratio = 0;
    for (int step = 0; step < INVERSE_STEPS; step++) {
        double values = 0;
        for (size_t i = 0; i < terms; i++) {
            for (size_t j = 0; j < i; j++) {
                push[i] -= sums->upper[j][i] * push[j];
            }
            mix[i] = push[i] * inverses[i];
            values += mix[i] * push[i];
        }
        for (size_t i = terms; i-- > 0;) {
            for (size_t j = i + 1; j < terms; j++) {
                mix[i] -= sums->upper[i][j] * mix[j];
            }
        }
        double slopes = 0;
        for (size_t i = 0; i < terms; i++) {
            push[i] = 0;
            for (size_t j = 0; j < terms; j++) {
                push[i] += sums->slopes[i][j] * mix[j];
            }
            slopes += push[i] * mix[i];
        }
        double scale = 1 / sqrt(slopes);
        for (size_t i = 0; i < terms; i++) {
            mix[i] *= scale;
            push[i] *= scale;
        }
        ratio = values / slopes;
    }
    return ratio;
}

UNROLLED double fit_terms(size_t terms, const Sites *sites, const Basis *basis,
                          const double *weights, double mix[MOST_TERMS]) {
    Sums sums = {terms};
    for (size_t i = 0; i < sites->count; i++) {
        add_site(&sums, basis, &sites->sites[i], weights[i]);
    }
    return least_mix(&sums, mix);
}

Estimate weighted_curve(const Sites *sites, const Basis *basis, const double *weights) {
    double mix[MOST_TERMS] = {0};
    double ratio = 0;
#pragma GCC unroll 4
    for (size_t terms = LINEAR_TERMS; terms <= MOST_TERMS; terms++) {
        if (terms == LINEAR_TERMS + basis->count) {
            ratio = fit_terms(terms, sites, basis, weights, mix);
        }
    }
    Estimate estimate = {{.linear = {mix[1], mix[2]}, mix[0]}, INFINITY, sqrt(ratio)};
    for (size_t i = 0; i < basis->count; i++) {
        estimate.equation.square.xx += mix[LINEAR_TERMS + i] * basis->squares[i].xx;
        estimate.equation.square.xy += mix[LINEAR_TERMS + i] * basis->squares[i].xy;
        estimate.equation.square.yy += mix[LINEAR_TERMS + i] * basis->squares[i].yy;
    }
    return estimate;
}

static double worst_miss(const Sites *sites, const Equation *equation) {
    double worst = 0;
    for (const Site *site = sites->sites; site < sites->sites + sites->count; site++) {
        double miss = point_length(step_to_curve(equation, site->place)) / site->allowance;
        worst = isfinite(miss) ? greater(worst, miss) : INFINITY;
    }
    return worst;
}

// Dividing by the slope makes a value a distance, which matters at a needle's tip and where a
// hyperbola is nearly a cross. To first order, since that is finite even where the step is not.
static void reweigh(const Sites *sites, const Equation *equation, double *shares, double *weights) {
    double worst = 0;
    for (size_t i = 0; i < sites->count; i++) {
        const Site *site = &sites->sites[i];
        weights[i] = fabs(equation_value(equation, site->place)) /
                     (point_length(equation_slope(equation, site->place)) * site->allowance);
        worst = greater(worst, weights[i]);
    }
    for (size_t i = 0; i < sites->count; i++) {
        Point slope = equation_slope(equation, sites->sites[i].place);
        shares[i] *= LEAST_SHARE + weights[i] / worst;
        weights[i] = shares[i] / point_dot(slope, slope);
    }
}

Estimate closest_curve(const Sites *sites, const Basis *basis, Scratch scratch) {
    double *shares = scratch_take(&scratch, sites->count, sizeof *shares);
    double *weights = scratch_take(&scratch, sites->count, sizeof *weights);
    for (size_t i = 0; i < sites->count; i++) {
        shares[i] = weights[i] = 1;
    }
    Estimate best = {.miss = INFINITY};
    for (int pass = 0; pass < MOST_REWEIGHINGS; pass++) {
        Estimate trial = weighted_curve(sites, basis, weights);
        if (!(trial.floor < OUT_OF_REACH)) {
            return pass == 0 ? trial : best;
        }
        trial.miss = worst_miss(sites, &trial.equation);
        best = pass == 0 || trial.miss < best.miss ? trial : best;
        if (best.miss <= SNUG || (best.miss <= 1 && trial.floor > SNUG)) {
            break;
        }
        reweigh(sites, &trial.equation, shares, weights);
    }
    return best;
}
