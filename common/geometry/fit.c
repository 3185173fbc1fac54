// Fits by interpolation. A conic through neighbours would miss the far points, so the defining
// points start well spread, and the worst-fitted point is exchanged into them while that helps.
#include "common/geometry/fit.h"

#include "common/geometry/crowd.h"
#include "common/geometry/lanes.h"
#include "common/geometry/tolerance.h"

#include <string.h>

enum { MOST_EXCHANGES = 6, FEW = 2 * LANES };

// Uniform points and lattices are full of equal distances. This slight tilt breaks the ties.
static double tilt(Point point) { return 1 + TIE_BREAK * point_key(point); }

static size_t index_of_greatest(const double most[LANES], const double *room, size_t count) {
    size_t at = lanes_greatest(most, count);
    for (double wanted = most[at]; at + LANES < count && room[at] != wanted;) {
        at += LANES;
    }
    return at;
}

// A robot does this several times on a handful of points, where lanes cost more than they save.
// A point that is picked leaves the list, and the search for the next rides on the same pass.
static void spread_few(const Point *points, size_t count, size_t wanted, Point *picked) {
    struct {
        Point point;
        double tilt, room;
    } left[FEW];
    size_t best = 0;
    for (size_t i = 0; i < count; i++) {
        left[i].point = points[i];
        left[i].tilt = tilt(points[i]);
        left[i].room = INFINITY;
        best = left[i].tilt > left[best].tilt ? i : best;
    }
    for (size_t taken = 0; taken < wanted; taken++) {
        Point last = picked[taken] = left[best].point;
        left[best] = left[--count];
        double most = -1;
        best = 0;
        for (size_t i = 0; i < count; i++) {
            double room =
                lesser(point_distance_squared(left[i].point, last) * left[i].tilt, left[i].room);
            left[i].room = room;
            best = room > most ? i : best;
            most = greater(room, most);
        }
    }
}

VECTORISED size_t spread_out(const Point *points, size_t count, size_t wanted, Point *picked,
                             Scratch scratch) {
    wanted = wanted < count ? wanted : count;
    if (count <= FEW) {
        spread_few(points, count, wanted, picked);
        return wanted;
    }
    double *room = scratch_take(&scratch, count, sizeof *room);
    double *tilts = scratch_take(&scratch, count, sizeof *tilts);
    double most[LANES] = {0};
    FOR_EACH_IN_LANES(count, room[i] = INFINITY, tilts[i] = tilt(points[i]),
                      most[lane] = greater(tilts[i], most[lane]));
    for (size_t taken = 0; taken < wanted; taken++) {
        Point last = picked[taken] = points[index_of_greatest(most, taken ? room : tilts, count)];
        if (taken + 1 == wanted) {
            break;
        }
        memset(most, 0, sizeof most);
        FOR_EACH_IN_LANES(
            count, room[i] = lesser(room[i], point_distance_squared(points[i], last) * tilts[i]),
            most[lane] = greater(room[i], most[lane]));
    }
    return wanted;
}

typedef struct {
    Fit fit;
    Point basis[MAX_FAULTS];
    Point worst;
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
        Point worst = points[0];
        for (size_t left = count;
             miss <= limit && (left = crowd_find_last(&conics[k], points, left, miss, false));) {
            worst = points[--left];
            miss = conic_distance(&conics[k], worst);
        }
        if (miss <= limit && miss < best.fit.miss) {
            best.fit = (Fit){conics[k], miss};
            best.worst = worst;
        }
    }
    return best;
}

Fit fit_conic(Order order, const Point *points, size_t count, const Point *spread, double enough,
              double hopeless) {
    Trial best = try_basis(order, spread, points, count, hopeless);
    for (int i = 0; i < MOST_EXCHANGES && best.fit.miss > enough && isfinite(best.fit.miss); i++) {
        Trial before = best;
        for (size_t out = 0; out < order; out++) {
            Point basis[MAX_FAULTS];
            memcpy(basis, before.basis, sizeof basis);
            basis[out] = before.worst;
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
