// Patterns are sought among the sample, at a cost free of n, and then held against every robot.
#include "robotd/algorithm/conic/recognise.h"

#include "common/geometry/crowd.h"
#include "common/geometry/fit.h"
#include "common/geometry/pattern.h"
#include "common/geometry/spread.h"
#include "common/geometry/tolerance.h"
#include "robotd/algorithm/conic/six_on_conic.h"

#include <string.h>

enum { MOST_REFITS = 3 };

// Lines and circles serve every larger f. For f = 5, parabolas are among the conics.
static Order next_order(Order order, size_t faults) {
    return order == CIRCLE_POINTS && faults == CONIC_POINTS ? CONIC_POINTS : order + 1;
}

bool is_terminal(const Configuration *configuration, Conic *pattern) {
    size_t faults = configuration->faults;
    size_t count = configuration->count;
    if (count <= faults) {
        return pattern_through(configuration->sample, count, pattern);
    }
    if (faults == CONIC_POINTS && !six_near_conic(configuration->sample)) {
        return false;
    }
    for (Order order = LINE_POINTS; order <= faults; order = next_order(order, faults)) {
        Fit fit = fit_conic(order, configuration->points, count, configuration->sample, ON_PATTERN,
                            HOPELESS_FIT);
        if (fit.miss <= ON_PATTERN && !conic_is_two_rows(&fit.conic)) {
            *pattern = fit.conic;
            return true;
        }
    }
    return false;
}

typedef enum { TOO_MANY_OFF, SOME_BARELY_OFF, FEW_CLEARLY_OFF } Misses;

// Where a robot is barely off, the fit may be to blame.
static Misses list_robots_off(const Configuration *configuration, Candidate *candidate) {
    size_t far = 0;
    size_t off = 0;
    const Point *points = configuration->points;
    for (size_t i = configuration->count;
         (i = crowd_find_last_off(&candidate->conic, points, i, ON_PATTERN));) {
        far += !conic_within(&candidate->conic, points[--i], HOPELESS_FIT);
        if (far > configuration->faults) {
            return TOO_MANY_OFF;
        }
        if (off < MAX_FAULTS) {
            candidate->off[off] = i;
        }
        off++;
    }
    candidate->off_count = off;
    return off == far ? FEW_CLEARLY_OFF : SOME_BARELY_OFF;
}

// Fits again, through the best spread of the robots that are certainly on the pattern.
static bool refit(const Configuration *configuration, Order order, Conic *conic, Scratch scratch) {
    Point *members = scratch_take(&scratch, configuration->count, sizeof *members);
    size_t count =
        crowd_select_on(conic, configuration->points, configuration->count, ON_PATTERN, members);
    Point spread[MAX_FAULTS];
    if (spread_out(members, count, order, spread, scratch) < order) {
        return false;
    }
    Fit fit = fit_conic(order, members, count, spread, GOOD_FIT, HOPELESS_FIT);
    if (fit.miss <= ON_PATTERN) {
        *conic = fit.conic;
    }
    return fit.miss <= ON_PATTERN;
}

static bool confirm(const Configuration *configuration, Order order, Candidate *candidate,
                    Scratch scratch) {
    Misses misses = list_robots_off(configuration, candidate);
    for (int i = 0; i < MOST_REFITS && misses == SOME_BARELY_OFF; i++) {
        size_t before = candidate->off_count;
        if (!refit(configuration, order, &candidate->conic, scratch)) {
            break;
        }
        misses = list_robots_off(configuration, candidate);
        if (candidate->off_count == before) {
            break;
        }
    }
    return misses != TOO_MANY_OFF && candidate->off_count <= configuration->faults &&
           (candidate->off_count > 0 || !conic_is_two_rows(&candidate->conic));
}

static Subset sample_on(const Configuration *configuration, const Conic *conic) {
    unsigned subset = 0;
    for (size_t i = 0; i < configuration->sample_count; i++) {
        subset |= (unsigned)conic_within(conic, configuration->sample[i], ON_PATTERN) << i;
    }
    return (Subset)subset;
}

static bool is_among(const Candidate *candidate, const Candidate *others, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (others[i].off_count == candidate->off_count &&
            memcmp(others[i].off, candidate->off, candidate->off_count * sizeof(size_t)) == 0) {
            return true;
        }
    }
    return false;
}

// Tries the pattern of lowest order through `subset`. `covered` gets the sample's robots on it.
static bool try_subset(const Configuration *configuration, Subset subset, Candidate *candidate,
                       Subset *covered, Scratch scratch) {
    size_t faults = configuration->faults;
    Point points[MAX_SAMPLE];
    size_t count = 0;
    for (unsigned left = subset; left; left &= left - 1) {
        points[count++] = configuration->sample[__builtin_ctz(left)];
    }
    if (faults == CONIC_POINTS && !six_near_conic(points)) {
        return false;
    }
    Point spread[MAX_FAULTS];
    spread_out(points, count, faults, spread, scratch);
    *covered = subset;
    for (Order order = LINE_POINTS; order <= faults; order = next_order(order, faults)) {
        Fit fit = fit_conic(order, points, count, spread, ON_PATTERN, HOPELESS_FIT);
        if (fit.miss <= ON_PATTERN) {
            candidate->conic = fit.conic;
            bool confirmed = confirm(configuration, order, candidate, scratch);
            *covered |= sample_on(configuration, &candidate->conic);
            if (confirmed) {
                return true;
            }
        }
    }
    return false;
}

size_t find_candidates(const Configuration *configuration, Candidate found[MAX_CANDIDATES],
                       Scratch scratch) {
    Subset subsets[MAX_SUBSETS];
    size_t subset_count = promising_subsets(configuration, subsets);
    size_t count = 0;
    for (size_t i = 0; i < subset_count && count < MAX_CANDIDATES; i++) {
        Subset covered = 0;
        if (try_subset(configuration, subsets[i], &found[count], &covered, scratch)) {
            if (found[count].off_count == 0) {
                found[0] = found[count];
                return 1;
            }
            count += !is_among(&found[count], found, count);
        }
        // Other subsets of the same robots would only find the same pattern again.
        if (covered == 0) {
            continue;
        }
        size_t kept = i + 1;
        for (size_t later = kept; later < subset_count; later++) {
            subsets[kept] = subsets[later];
            kept += (subsets[later] & ~covered) != 0;
        }
        subset_count = kept;
    }
    return count;
}
