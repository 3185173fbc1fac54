// Fits by interpolation. A conic through neighbours would miss the far points, so the defining
// points start well spread, and the worst-fitted point is exchanged into them while that helps.
#include "common/geometry/fit.h"

#include "common/geometry/crowd.h"
#include "common/geometry/tolerance.h"

#include <string.h>

enum { MOST_EXCHANGES = 6 };

typedef struct {
    Fit fit;
    Point basis[MAX_FAULTS];
} Trial;

// Gives up once the miss passes `limit`.
static Trial try_basis(Order order, const Point *basis, const Point *points, size_t count,
                       double limit) {
    Trial best = {.fit.miss = INFINITY};
    memcpy(best.basis, basis, order * sizeof *basis);
    Conic conics[2];
    size_t found = conics_through(order, basis, conics);
    for (size_t k = 0; k < found; k++) {
        double miss = 0;
        for (size_t left = count;
             miss <= limit && (left = crowd_find_last_off(&conics[k], points, left, miss));) {
            miss = conic_distance(&conics[k], points[--left]);
        }
        if (miss <= limit && miss < best.fit.miss) {
            best.fit = (Fit){conics[k], miss};
        }
    }
    return best;
}

// Symmetric points miss by equal amounts. TIE_BREAK makes every robot pick the same one.
static Point worst_fitted(const Conic *conic, const Point *points, size_t count) {
    Point worst = points[0];
    double most = 0;
    for (const Point *point = points; point < points + count; point++) {
        double miss = conic_distance(conic, *point) * (1 + TIE_BREAK * point_key(*point));
        worst = miss > most ? *point : worst;
        most = greater(miss, most);
    }
    return worst;
}

Fit fit_conic(Order order, const Point *points, size_t count, const Point *spread, double enough,
              double hopeless) {
    Trial best = try_basis(order, spread, points, count, hopeless);
    for (int i = 0; i < MOST_EXCHANGES && best.fit.miss > enough && isfinite(best.fit.miss); i++) {
        Trial before = best;
        Point worst = worst_fitted(&best.fit.conic, points, count);
        for (size_t out = 0; out < order; out++) {
            Point basis[MAX_FAULTS];
            memcpy(basis, before.basis, sizeof basis);
            basis[out] = worst;
            double limit = best.fit.miss / REAL_GAIN;
            Trial trial = try_basis(order, basis, points, count, limit);
            best = trial.fit.miss < limit ? trial : best;
        }
        if (best.fit.miss == before.fit.miss) {
            break;
        }
    }
    return best.fit;
}
