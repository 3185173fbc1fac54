// Each robot fits the target afresh at each look, so the fit must not drift as newcomers join it.
#include "robotd/algorithm/conic_ssync/target.h"

#include "common/geometry/fit.h"
#include "common/geometry/pattern.h"
#include "common/geometry/spread.h"
#include "common/geometry/tolerance.h"
#include "robotd/algorithm/conic_ssync/mark.h"
#include "robotd/algorithm/conic_ssync/notches.h"

#include <string.h>

// A fit this good is exact. A lower order that fits less well gives way to a higher one.
static const double EXACT = 1.3e-12;
// Misses below this are alike.
static const double ROUNDING = 1.7e-14;
// A fit that leaves out one more robot must be this many times closer to be the likelier.
static const double STRAGGLER_ODDS = 1.3e3;
// Crashed robots count as in a row within ON_PATTERN of their radius, and a line through
// newcomers may miss them by more.
static const double NEAR = 2 * ON_PATTERN;
static const Fit NO_FIT = {.miss = INFINITY};
enum { STRAGGLERS = FEWEST_ON_MARK - 1, PADDINGS = 7, MOST_IN_SUBSET = MAX_FAULTS + 1 };

// Needs more than f robots.
static Fit best_fit(Group group, size_t faults, Scratch scratch) {
    Point spread[MAX_FAULTS];
    spread_out(group.points, group.count, faults, spread, scratch);
    Fit best = NO_FIT;
    for (Order order = LINE_POINTS; order <= faults && best.miss > EXACT; order++) {
        Fit fit = fit_conic(order, group.points, group.count, spread, EXACT, HOPELESS_FIT);
        best = fit.miss < best.miss ? fit : best;
    }
    return best;
}

static bool pattern_of_few(Group few, Conic *pattern, Scratch scratch) {
    Point spread[MAX_FAULTS];
    spread_out(few.points, few.count, few.count, spread, scratch);
    return pattern_through(spread, few.count, pattern);
}

bool all_on_a_pattern(Group all, size_t faults, Scratch scratch) {
    Conic pattern;
    return all.count <= faults ? pattern_of_few(all, &pattern, scratch)
                               : best_fit(all, faults, scratch).miss <= NEAR;
}

// In lengths of the line between `ends`: how far from it the farthest robot is.
static double width_of(Group group, const Point ends[2]) {
    double most = 0;
    for (size_t i = 0; i < group.count; i++) {
        most = greater(most, fabs(point_turn(ends[0], ends[1], group.points[i])));
    }
    return most / point_distance_squared(ends[0], ends[1]);
}

// Four robots with no parabola, where f = 5: the conic through a fifth point among them. If they
// are nearly in a row, so must it be, or the five would be a pair of lines.
static bool pad(Group four, Conic *target, Scratch scratch) {
    Point points[MAX_FAULTS];
    memcpy(points, four.points, four.count * sizeof *points);
    Point ends[2];
    group_diameter(four, ends);
    Point middle = points_centroid(four.points, four.count);
    for (int i = 1; i <= 2 * PADDINGS; i++) {
        Point way = point_at_angle(0.87 * i);
        way.y *= i > PADDINGS ? width_of(four, ends) : 1;
        Point offset = point_rotate(point_sub(ends[1], ends[0]), way);
        points[four.count] = point_add(middle, point_scale(offset, 0.3719));
        if (pattern_of_few((Group){points, MAX_FAULTS}, target, scratch)) {
            return true;
        }
    }
    return false;
}

bool target_off_mark(Group off_mark, size_t faults, size_t swarm_size, Conic *target,
                     Scratch scratch) {
    if (off_mark.count <= faults) {
        return pattern_of_few(off_mark, target, scratch) ||
               (off_mark.count == PARABOLA_POINTS && faults == CONIC_POINTS &&
                pad(off_mark, target, scratch));
    }
    // A nearly exact fit counts only if a robot is on a notch. Otherwise a ring typed to eight
    // decimals would be a pattern in some looks and not in others.
    Fit fit = best_fit(off_mark, faults, scratch);
    *target = fit.conic;
    return fit.miss <= EXACT || (fit.miss <= NEAR && shows_a_notch(off_mark, swarm_size));
}

// Puts off the pattern the robot that is farthest from the conic, of those still on it.
static void leave_out_farthest(Group all, const Conic *conic, Split *robots) {
    Point farthest = robots->on.points[0];
    double most = -1;
    for (size_t i = 0; i < robots->on.count; i++) {
        double miss = conic_distance(conic, robots->on.points[i]);
        farthest = miss > most ? robots->on.points[i] : farthest;
        most = greater(miss, most);
    }
    Point earlier = robots->off.count ? robots->off.points[0] : farthest;
    robots->on.count = robots->off.count = 0;
    for (size_t i = 0; i < all.count; i++) {
        bool off = (point_equal(all.points[i], farthest) || point_equal(all.points[i], earlier)) &&
                   robots->off.count < STRAGGLERS;
        group_add(off ? &robots->off : &robots->on, all.points[i]);
    }
}

// The pattern of all but the fewest stragglers, if robots walked to it. The guess only names them:
// it may miss a far robot that is on the pattern.
static Fit fit_to_most(Group all, size_t faults, const Conic *guess, Split *robots,
                       Scratch scratch) {
    group_assign(&robots->on, all);
    robots->off.count = 0;
    for (int i = 0; i < STRAGGLERS; i++) {
        leave_out_farthest(all, guess, robots);
        Fit fit = best_fit(robots->on, faults, scratch);
        if (fit.miss <= NEAR) {
            return shows_a_notch(robots->on, all.count) ? fit : NO_FIT;
        }
    }
    return NO_FIT;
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

static Group without(Group sample, size_t i, size_t j, Point *room) {
    Group subset = {room, 0};
    for (size_t k = 0; k < sample.count; k++) {
        if (k != i && k != j) {
            group_add(&subset, sample.points[k]);
        }
    }
    return subset;
}

static bool has_any_of(Group group, Group others) {
    size_t i = 0;
    while (i < others.count && group_rank(group, others.points[i]) == group.count) {
        i++;
    }
    return i < others.count;
}

// A row and any two robots are nearly on a conic, so a row that robots walked to comes first. It
// may be a line, or a conic as thin as one.
static bool row_of_most(Group all, Group sample, Split *robots) {
    for (size_t j = 1; j < LINE_POINTS + STRAGGLERS && j < sample.count; j++) {
        for (size_t i = 0; i < j; i++) {
            Point a = sample.points[i];
            Point b = sample.points[j];
            double slack = TWO_ROWS * point_distance(a, b);
            robots->on.count = robots->off.count = 0;
            for (size_t k = 0; k < all.count && robots->off.count <= STRAGGLERS; k++) {
                bool on = fabs(point_turn(a, b, all.points[k])) <= slack;
                group_add(on ? &robots->on : &robots->off, all.points[k]);
            }
            if (robots->off.count <= STRAGGLERS && shows_a_notch(robots->on, all.count)) {
                return true;
            }
        }
    }
    return false;
}

// All but two of any sample are on the pattern, so the number of fits is free of n. Many conics
// pass near a branch that is almost straight, and one may take in a straggler, so all are weighed.
bool target_of_most(Group all, size_t faults, Conic *target, Split *robots, Scratch scratch) {
    Point points[MOST_IN_SUBSET + STRAGGLERS];
    size_t wanted = (faults < PARABOLA_POINTS ? faults + 1 : MOST_IN_SUBSET) + STRAGGLERS;
    Group sample = {points, spread_out(all.points, all.count, wanted, points, scratch)};
    Fit row = row_of_most(all, sample, robots) ? best_fit(robots->on, faults, scratch) : NO_FIT;
    if (row.miss <= NEAR) {
        *target = row.conic;
        return true;
    }
    Split trial = {group_new(all.count, &scratch), group_new(all.count, &scratch)};
    double least_doubt = INFINITY;
    for (size_t j = sample.count; j-- > 1;) {
        for (size_t i = j; i-- > 0;) {
            Point room[MOST_IN_SUBSET] = {0};
            Group subset = without(sample, i, j, room);
            bool is_new = isinf(least_doubt) || has_any_of(subset, robots->off);
            Fit fit = is_new && may_fit(subset) ? best_fit(subset, faults, scratch) : NO_FIT;
            fit = fit.miss <= NEAR ? fit_to_most(all, faults, &fit.conic, &trial, scratch) : NO_FIT;
            double doubt = greater(fit.miss, ROUNDING) * (trial.off.count > 1 ? STRAGGLER_ODDS : 1);
            if (doubt < least_doubt) {
                least_doubt = doubt;
                *target = fit.conic;
                group_assign(&robots->on, trial.on);
                group_assign(&robots->off, trial.off);
            }
        }
    }
    return isfinite(least_doubt);
}
