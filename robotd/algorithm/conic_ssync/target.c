// Each robot fits the target afresh at each look, so the fit must not drift as newcomers join it.
#include "robotd/algorithm/conic_ssync/target.h"

#include "common/geometry/fit.h"
#include "common/geometry/pattern.h"
#include "common/geometry/tolerance.h"
#include "robotd/algorithm/conic_ssync/mark.h"
#include "robotd/algorithm/conic_ssync/notches.h"

#include <string.h>

// A fit this good is exact. A lower order that fits less well gives way to a higher one.
static const double EXACT = 1.3e-12;
// Crashed robots count as in a row within ON_PATTERN of their radius, and a line through
// newcomers may miss them by more.
static const double NEAR = 2 * ON_PATTERN;
enum { STRAGGLERS = FEWEST_ON_MARK - 1, PADDINGS = 7, MOST_IN_SUBSET = MAX_FAULTS + 1 };

// Needs more than f robots.
static Fit best_fit(Group group, size_t faults, Scratch scratch) {
    Point spread[MAX_FAULTS];
    spread_out(group.points, group.count, faults, spread, scratch);
    Fit best = {.miss = INFINITY};
    for (Order order = LINE_POINTS; order <= faults && best.miss > EXACT; order++) {
        Fit fit = fit_conic(order, group.points, group.count, spread, EXACT, HOPELESS_FIT);
        best = fit.miss < best.miss ? fit : best;
    }
    return best;
}

static PatternStatus pattern_of_few(Group few, Conic *pattern, Scratch scratch) {
    Point spread[MAX_FAULTS];
    spread_out(few.points, few.count, few.count, spread, scratch);
    return pattern_through(spread, few.count, pattern);
}

bool all_on_a_pattern(Group all, size_t faults, Scratch scratch) {
    Conic pattern;
    return all.count <= faults ? pattern_of_few(all, &pattern, scratch) == PATTERN_FOUND
                               : best_fit(all, faults, scratch).miss <= NEAR;
}

// Four robots with no parabola, where f = 5: the conic through a fifth point among them.
static bool pad(Group four, Conic *target, Scratch scratch) {
    Point points[MAX_FAULTS];
    memcpy(points, four.points, four.count * sizeof *points);
    Point ends[2];
    group_diameter(four, ends);
    Point middle = points_centroid(four.points, four.count);
    for (int i = 1; i <= PADDINGS; i++) {
        Point offset = point_rotate(point_sub(ends[1], ends[0]), point_at_angle(0.87 * i));
        points[four.count] = point_add(middle, point_scale(offset, 0.3719));
        if (pattern_of_few((Group){points, MAX_FAULTS}, target, scratch) == PATTERN_FOUND) {
            return true;
        }
    }
    return false;
}

bool target_off_mark(Group off_mark, size_t faults, size_t swarm_size, Conic *target,
                     Scratch scratch) {
    if (off_mark.count <= faults) {
        PatternStatus status = pattern_of_few(off_mark, target, scratch);
        return status == PATTERN_FOUND ||
               (off_mark.count == PARABOLA_POINTS && faults == CONIC_POINTS &&
                pad(off_mark, target, scratch));
    }
    // A ring typed to eight decimals is on the edge of being a pattern, and would come and go.
    Fit fit = best_fit(off_mark, faults, scratch);
    *target = fit.conic;
    return fit.miss <= EXACT || (fit.miss <= NEAR && shows_a_notch(off_mark, swarm_size));
}

// Leaves out the two that are farthest from the conic.
static void keep_nearest(Group all, const Conic *conic, Group *kept) {
    size_t worst[STRAGGLERS] = {0, 0};
    double misses[STRAGGLERS] = {-1, -1};
    for (size_t i = 0; i < all.count; i++) {
        double miss = conic_distance(conic, all.points[i]);
        size_t least = misses[1] < misses[0];
        if (miss > misses[least]) {
            misses[least] = miss;
            worst[least] = i;
        }
    }
    kept->count = 0;
    for (size_t i = 0; i < all.count; i++) {
        if (i != worst[0] && i != worst[1]) {
            group_add(kept, all.points[i]);
        }
    }
}

static bool holds_most(Group all, size_t faults, Conic *target, Split *robots, Scratch scratch) {
    keep_nearest(all, target, &robots->on);
    Fit fit = best_fit(robots->on, faults, scratch);
    if (fit.miss > NEAR) {
        return false;
    }
    robots->on.count = robots->off.count = 0;
    for (size_t i = 0; i < all.count; i++) {
        bool on = conic_within(&fit.conic, all.points[i], 1.1 * NEAR);
        group_add(on ? &robots->on : &robots->off, all.points[i]);
    }
    // With one straggler, rounding chose the second to leave out. All must fit the same robots.
    if (robots->off.count < STRAGGLERS) {
        Fit whole = best_fit(robots->on, faults, scratch);
        fit = whole.miss <= NEAR ? whole : fit;
    }
    *target = fit.conic;
    return robots->off.count > 0 && robots->off.count <= STRAGGLERS &&
           shows_a_notch(robots->on, all.count);
}

// Three points on a line, four on a circle or six on a conic make their monomials' determinant
// vanish. That rules out most subsets at a tenth of the cost of a fit.
static bool may_fit(Group few) {
    double rows[MOST_IN_SUBSET][MOST_IN_SUBSET];
    size_t size = few.count - 1;
    for (size_t i = 0; i < size; i++) {
        Point p = point_sub(few.points[i], few.points[size]);
        memcpy(rows[i], (double[]){p.x, p.y, point_dot(p, p), p.x * p.x, p.x * p.y, 0},
               sizeof *rows);
    }
    double determinant = 1;
    for (size_t k = 0; k < size && determinant != 0; k++) {
        size_t largest = k;
        for (size_t i = k + 1; i < size; i++) {
            largest = fabs(rows[i][k]) > fabs(rows[largest][k]) ? i : largest;
        }
        double pivot[MOST_IN_SUBSET];
        memcpy(pivot, rows[largest], sizeof pivot);
        memmove(rows[largest], rows[k], sizeof pivot);
        determinant *= pivot[k];
        for (size_t i = k + 1; i < size; i++) {
            double factor = rows[i][k] / pivot[k];
            for (size_t j = 0; j < MOST_IN_SUBSET; j++) {
                rows[i][j] -= factor * pivot[j];
            }
        }
    }
    return few.count == CONIC_POINTS || fabs(determinant) <= 1e3 * NEAR;
}

// All but two of any sample are on the pattern, so the number of fits is free of n.
bool target_of_most(Group all, size_t faults, Conic *target, Split *robots, Scratch scratch) {
    Point sample[MOST_IN_SUBSET + STRAGGLERS];
    size_t wanted = (faults < PARABOLA_POINTS ? faults + 1 : MOST_IN_SUBSET) + STRAGGLERS;
    size_t size = spread_out(all.points, all.count, wanted, sample, scratch);
    for (size_t j = size; j-- > 1;) {
        for (size_t i = j; i-- > 0;) {
            Point points[MOST_IN_SUBSET] = {0};
            Group subset = {points, 0};
            for (size_t k = 0; k < size; k++) {
                if (k != i && k != j) {
                    group_add(&subset, sample[k]);
                }
            }
            if (!may_fit(subset)) {
                continue;
            }
            Fit fit = best_fit(subset, faults, scratch);
            *target = fit.conic;
            if (fit.miss <= NEAR && holds_most(all, faults, target, robots, scratch)) {
                return true;
            }
        }
    }
    return false;
}
