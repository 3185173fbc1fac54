// Lawson's iteration: least squares, with weight shifted to the worst pairs. No similarity's worst
// distance is below the weighted mean that is left, so the answer is closed in from both sides.
#include "scheduler/judge/figure/similarity.h"

enum { MOST_PASSES = 4000 };
static const double LEAST_WEIGHT = 1e-30;

// The weights add up to 1.
static Similarity least_squares(const Point *from, const Point *to, size_t count,
                                const double *weights) {
    Point source = {0, 0};
    Point target = {0, 0};
    for (size_t i = 0; i < count; i++) {
        source = point_add(source, point_scale(from[i], weights[i]));
        target = point_add(target, point_scale(to[i], weights[i]));
    }
    Point turn = {0, 0};
    double spread = 0;
    for (size_t i = 0; i < count; i++) {
        Point arm = point_sub(from[i], source);
        Point product = point_rotate(point_sub(to[i], target), point_mirror(arm));
        turn = point_add(turn, point_scale(product, weights[i]));
        spread += weights[i] * point_dot(arm, arm);
    }
    turn = point_scale(turn, spread > 0 ? 1 / spread : 0);
    return (Similarity){point_sub(target, point_rotate(source, turn)), turn};
}

double similarity_fit(const Point *from, const Point *to, size_t count, double reach,
                      double *weights, Similarity *best, size_t *work) {
    for (size_t i = 0; i < count; i++) {
        weights[i] = 1 / (double)count;
    }
    double least = INFINITY;
    double floor = 0;
    for (int pass = 0; pass < MOST_PASSES && least > reach && floor <= reach; pass++) {
        Similarity trial = least_squares(from, to, count, weights);
        double worst = 0;
        double squares = 0;
        double total = 0;
        for (size_t i = 0; i < count; i++) {
            double distance = point_distance(similarity_apply(trial, from[i]), to[i]);
            worst = greater(worst, distance);
            squares += weights[i] * distance * distance;
            total += weights[i] *= distance;
        }
        for (size_t i = 0; i < count; i++) {
            weights[i] = greater(weights[i] / total, LEAST_WEIGHT);
        }
        *best = worst < least ? trial : *best;
        least = lesser(worst, least);
        floor = sqrt(squares);
        *work += count;
    }
    return least;
}
