// The search does not rely on the span, which is unknown for a line or an arc between suspects. The
// first and last robots on uniform points are among the outermost few, and a whole number of steps
// apart. That leaves O(n) divisions to try, and nearly all fail within a few robots.
#include "robotd/algorithm/conic/division.h"

#include "common/geometry/lanes.h"
#include "common/geometry/tolerance.h"
#include "robotd/algorithm/conic/uniform.h"

#include <stdint.h>
#include <string.h>

// Keeps the `wanted` least so far, least first.
static inline void keep_least(double value, size_t wanted, double *least) {
    for (size_t at = 0; at < wanted; at++) {
        double displaced = greater(value, least[at]);
        least[at] = lesser(value, least[at]);
        value = displaced;
    }
}

// The `wanted` least offsets, and the least of their negatives.
static void outermost(const Row *row, size_t wanted, double *restrict lows,
                      double *restrict highs) {
    for (size_t i = 0; i < wanted; i++) {
        lows[i] = highs[i] = INFINITY;
    }
    for (const double *at = row->offsets; at < row->offsets + row->count; at++) {
        if (*at < lows[wanted - 1]) {
            keep_least(*at, wanted, lows);
        }
        if (-*at < highs[wanted - 1]) {
            keep_least(-*at, wanted, highs);
        }
    }
}

static bool is_natural(const Row *row, double spacing) {
    for (size_t i = 0; i < 2; i++) {
        double count = row->paper_spans[i] / spacing;
        if (count > (double)row->swarm - 0.5 &&
            count < 4.0 * (double)(row->swarm + MOST_EXTRA_POINTS) &&
            fabs(count - nearbyint(count)) < CLEARANCE / 4) {
            return true;
        }
    }
    return false;
}

// In steps: how near to a uniform point a robot must be.
static double slack_for(double steps) { return lesser(ON_UNIFORM_POINT * steps, CLEARANCE / 4); }

// How far a robot, so many steps from the first, is from the nearest uniform point.
static inline double miss_of(double mark, double steps) {
    return fabs(mark - nearbyint(greater(lesser(mark, steps), 0)));
}

VECTORISED static bool fits_division(const Row *row, Division *division) {
    double steps = (double)division->steps;
    double slack = slack_for(steps);
    double first = division->first;
    double per_step = 1 / division->spacing;
    for (size_t i = 0; i < row->count; i++) {
        size_t strays = 0;
        for (; i % STRIDE == 0 && i + STRIDE < row->count; i += STRIDE) {
            for (const double *at = row->offsets + i; at < row->offsets + i + STRIDE; at++) {
                strays += miss_of((*at - first) * per_step, steps) >= slack;
            }
            if (strays > 0) {
                break;
            }
        }
        double mark = (row->offsets[i] - first) * per_step;
        if (miss_of(mark, steps) < slack) {
            continue;
        }
        if (division->stray_count == row->spare) {
            return false;
        }
        division->strays[division->stray_count++] = row->robots[i];
        bool halfway = fabs(mark - floor(mark) - 0.5) < slack;
        division->halfway += halfway;
        division->end_points += halfway && (mark < 0 || mark > steps);
    }
    division->full = row->terminal && division->stray_count == 0 && division->steps <= row->swarm;
    return true;
}

// Of divisions of one of the paper's spans, the coarsest wins. Of others, prefer one with strays
// half a step off, since that is where a crashed robot at an end or on a mirror stands. A full row
// beats strays within the row, though: those are then only its every other robot.
static bool is_better(const Division *a, const Division *b) {
    if (a->natural != b->natural) {
        return a->natural;
    }
    if (!a->natural && a->end_points != b->end_points) {
        return a->end_points > b->end_points;
    }
    if (!a->natural && a->full != b->full) {
        return a->full;
    }
    if (!a->natural && a->halfway != b->halfway) {
        return a->halfway > b->halfway;
    }
    if (fabs(a->spacing - b->spacing) > CLEARANCE * a->spacing / (double)a->steps) {
        return a->spacing > b->spacing;
    }
    return a->stray_count < b->stray_count;
}

// A few robots strictly within an arc, in 2^-32 of its length. One must be on a uniform point.
typedef struct {
    uint32_t shares[MAX_FAULTS + 1];
    size_t count;
} Probes;

static Probes probes_within(const Row *row, double first, double last, size_t wanted) {
    Probes probes = {.count = 0};
    for (size_t i = 0; i < row->count && probes.count < wanted; i++) {
        if (row->offsets[i] > first && row->offsets[i] < last) {
            probes.shares[probes.count++] =
                (uint32_t)(int64_t)((row->offsets[i] - first) / (last - first) * 0x1p32);
        }
    }
    return probes;
}

// The next number of steps that puts a probe on a uniform point: cheap to test for many at once,
// since a product that wraps round leaves just the part of a step.
VECTORISED static size_t next_promising(const Probes *probes, size_t steps, size_t most) {
    uint32_t slack = (uint32_t)(2 * slack_for((double)most) * 0x1p32);
    for (; steps <= most; steps += STRIDE) {
        uint32_t least[STRIDE];
        memset(least, 0xff, sizeof least);
        for (size_t i = 0; i < probes->count; i++) {
#pragma omp simd
            for (uint32_t more = 0; more < STRIDE; more++) {
                uint32_t part = probes->shares[i] * ((uint32_t)steps + more) + slack;
                least[more] = part < least[more] ? part : least[more];
            }
        }
        uint32_t hits = 0;
#pragma omp simd reduction(| : hits)
        for (uint32_t more = 0; more < STRIDE; more++) {
            hits |= (uint32_t)(least[more] < 2 * slack) << more;
        }
        if (hits) {
            return steps + (size_t)__builtin_ctz(hits);
        }
    }
    return steps;
}

// Tries every division from `first` to `last`, coarsest first, against the best so far.
// `beyond` robots lie outside that arc, and are strays of each.
static void try_divisions(const Row *row, double first, double last, size_t beyond,
                          Division *best) {
    double length = last - first;
    Probes probes = probes_within(row, first, last, row->spare - beyond + 1);
    size_t most = 2 * (row->swarm + MOST_EXTRA_POINTS);
    if (best->natural) { // only a coarser one could win, or its like with fewer strays
        double alike =
            length / best->spacing + (beyond < best->stray_count ? CLEARANCE : -CLEARANCE);
        most = (size_t)greater(lesser(alike, (double)most), 0);
    }
    for (size_t steps = next_promising(&probes, row->count - row->spare - 1, most); steps <= most;
         steps = next_promising(&probes, steps + 1, most)) {
        Division division = {.first = first, .spacing = length / (double)steps, .steps = steps};
        division.natural = is_natural(row, division.spacing);
        if (division.natural >= best->natural && fits_division(row, &division) &&
            (!best->steps || is_better(&division, best))) {
            *best = division;
            if (best->natural) {
                break; // the rest are finer
            }
        }
    }
}

Division best_division(const Row *row) {
    double lows[MAX_FAULTS + 1] = {0};
    double highs[MAX_FAULTS + 1] = {0};
    outermost(row, row->spare + 1, lows, highs);
    Division best = {0};
    for (size_t low = 0; low <= row->spare; low++) {
        for (size_t high = 0; low + high <= row->spare; high++) {
            if (-highs[high] > lows[low]) {
                try_divisions(row, lows[low], -highs[high], low + high, &best);
            }
        }
    }
    return best;
}
