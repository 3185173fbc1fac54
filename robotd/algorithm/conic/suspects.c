// Recognises uniform points from arc lengths alone. It needs no span, since that of a line, or of
// an arc among earlier suspects, cannot be known. The first and last robots on uniform points are
// among the outermost few, and a whole number of steps apart: that leaves O(n) divisions to try,
// and nearly all of them fail within a few robots.
#include "robotd/algorithm/conic/suspects.h"

#include "common/geometry/curve.h"
#include "common/geometry/lanes.h"
#include "common/geometry/tolerance.h"
#include "robotd/algorithm/conic/uniform.h"

#include <string.h>

// Any small vector: evenly spread robots sum to nothing, and rounding must not place the cut.
static const Point CUT_NUDGE = {0.00291, 0.00137};

// The robots on the pattern, as arc lengths along it.
typedef struct {
    double *offsets;
    size_t *robots;
    size_t count;
    size_t spare;          // how many of them may be off the uniform points
    double paper_spans[2]; // the perimeter and the latus rectum's arc, where the curve has them
    size_t swarm;          // n
    bool terminal;
} Row;

// An arc cut into equal steps, whose ends may be the uniform points.
typedef struct {
    double first, spacing;
    size_t steps;
    size_t strays[MAX_FAULTS];
    size_t stray_count;
    size_t halfway;    // strays that are half a step out of phase
    size_t end_points; // those of them that are beyond the ends
    bool natural;      // it divides one of the paper's spans into n or more
    bool full;         // a terminal configuration with no strays, and hardly a gap
} Division;

Suspects suspects_off(const Candidate *candidate) {
    Suspects suspects = {.count = candidate->off_count, .off_count = candidate->off_count};
    memcpy(suspects.robots, candidate->off, candidate->off_count * sizeof(size_t));
    return suspects;
}

static bool is_listed(const Suspects *suspects, size_t robot) {
    for (size_t i = 0; i < suspects->count; i++) {
        if (suspects->robots[i] == robot) {
            return true;
        }
    }
    return false;
}

// Cuts a closed curve opposite its robots, so that a short arc of them stays in one piece.
static void unroll(Row *row, double perimeter) {
    Point sum = {0, 0};
    for (size_t i = 0; i < row->count; i++) {
        sum = point_add(sum, point_at_angle(TAU * row->offsets[i] / perimeter));
    }
    double middle = atan2(sum.y + CUT_NUDGE.y, sum.x + CUT_NUDGE.x) / TAU * perimeter;
    for (size_t i = 0; i < row->count; i++) {
        row->offsets[i] -= perimeter * nearbyint((row->offsets[i] - middle) / perimeter);
    }
}

// Fails if too many robots are on a hyperbola's other branch; those that are join `suspects`.
static bool measure(const Configuration *configuration, const Curve *curve, Suspects *suspects,
                    Row *row) {
    Suspects result = *suspects;
    row->count = 0;
    for (size_t i = 0; i < configuration->count; i++) {
        if (is_listed(suspects, i)) {
            continue;
        }
        double offset = curve_offset(curve, configuration->points[i]);
        if (isfinite(offset)) {
            row->offsets[row->count] = offset;
            row->robots[row->count++] = i;
        } else if (result.count < configuration->faults) {
            result.robots[result.count++] = i;
        } else {
            return false;
        }
    }
    *suspects = result;
    if (isfinite(curve->perimeter)) {
        unroll(row, curve->perimeter);
    }
    return row->count > configuration->faults;
}

// The `wanted` least of sign * offset, least first.
static void outermost(const Row *row, double sign, size_t wanted, double *found) {
    for (size_t i = 0; i < wanted; i++) {
        found[i] = INFINITY;
    }
    for (size_t i = 0; i < row->count; i++) {
        double value = sign * row->offsets[i];
        for (size_t at = 0; at < wanted && value < found[wanted - 1]; at++) {
            double displaced = greater(value, found[at]);
            found[at] = lesser(value, found[at]);
            value = displaced;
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

static bool fits_division(const Row *row, Division *division) {
    double steps = (double)division->steps;
    double slack = lesser(ON_UNIFORM_POINT * steps, CLEARANCE / 4);
    double per_step = 1 / division->spacing;
    for (size_t i = 0; i < row->count; i++) {
        double mark = (row->offsets[i] - division->first) * per_step;
        bool within = mark > -slack && mark < steps + slack;
        if (within && fabs(mark - (double)(long)(mark + 0.5)) < slack) {
            continue;
        }
        if (division->stray_count == row->spare) {
            return false;
        }
        division->strays[division->stray_count++] = row->robots[i];
        bool halfway = fabs(mark - floor(mark) - 0.5) < slack;
        division->halfway += halfway;
        division->end_points += halfway && !within;
    }
    division->natural = is_natural(row, division->spacing);
    division->full = row->terminal && division->stray_count == 0 && division->steps <= row->swarm;
    return true;
}

// Where the span is known, the coarsest division that fits it is the one. Elsewhere a crashed robot
// at an end, or on a mirror, lies half a step off: a finer or shifted division would take it in, so
// such strays count for a division. But every other robot of a full row leaves such strays too, and
// accusing a live robot, harmless while it only pads the suspects, is wrong at the end.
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

// The next number of steps worth a division from `first` over `length`. Of any `spare` + 1 robots
// one must be on a uniform point, which is cheap to test for many divisions at once.
VECTORISED static size_t next_promising(const Row *row, double first, double length, size_t steps,
                                        size_t most) {
    double shares[MAX_FAULTS + 1];
    for (size_t i = 0; i <= row->spare; i++) {
        shares[i] = (row->offsets[i] - first) / length;
    }
    for (; steps <= most; steps += LANES) {
        double misses[LANES];
        for (int lane = 0; lane < LANES; lane++) {
            misses[lane] = 1;
        }
        for (size_t i = 0; i <= row->spare; i++) {
#pragma omp simd
            for (int lane = 0; lane < LANES; lane++) {
                double mark = shares[i] * ((double)steps + lane);
                misses[lane] = lesser(fabs(mark - nearbyint(mark)), misses[lane]);
            }
        }
        for (size_t lane = 0; lane < LANES; lane++) {
            if (misses[lane] < CLEARANCE / 2) {
                return steps + lane;
            }
        }
    }
    return steps;
}

// Tries every division of `length` from `first`, coarsest first, against the best division so far.
static void try_divisions(const Row *row, double first, double length, Division *best) {
    size_t most = 2 * (row->swarm + MOST_EXTRA_POINTS);
    for (size_t steps = next_promising(row, first, length, row->count - row->spare - 1, most);
         steps <= most; steps = next_promising(row, first, length, steps + 1, most)) {
        Division division = {first, length / (double)steps, .steps = steps};
        if (best->natural && division.spacing < best->spacing * (1 - CLEARANCE)) {
            break; // the rest are finer still
        }
        if (fits_division(row, &division) && (!best->steps || is_better(&division, best))) {
            *best = division;
        }
    }
}

static Division best_division(const Row *row) {
    double lows[MAX_FAULTS + 1] = {0};
    double highs[MAX_FAULTS + 1] = {0};
    outermost(row, 1, row->spare + 1, lows);
    outermost(row, -1, row->spare + 1, highs);
    Division best = {0};
    for (size_t low = 0; low <= row->spare; low++) {
        for (size_t high = 0; low + high <= row->spare; high++) {
            double length = -highs[high] - lows[low];
            if (length > 0) {
                try_divisions(row, lows[low], length, &best);
            }
        }
    }
    return best;
}

Suspects suspects_of(const Configuration *configuration, const Candidate *candidate,
                     Scratch scratch) {
    Suspects suspects = suspects_off(candidate);
    Row row = {scratch_take(&scratch, configuration->count, sizeof(double)),
               scratch_take(&scratch, configuration->count, sizeof(size_t)),
               .swarm = configuration->count, .terminal = candidate->off_count == 0};
    Curve curve = curve_of(&candidate->conic);
    row.paper_spans[0] = curve.perimeter;
    row.paper_spans[1] = curve.shape == SHAPE_LINE ? 0 : 2 * curve_latus_offset(&curve);
    Curve opposite = curve.squash < 0 ? curve_opposite(curve) : curve;
    if (!measure(configuration, &curve, &suspects, &row) &&
        !measure(configuration, &opposite, &suspects, &row)) {
        return suspects_off(candidate);
    }
    size_t faults = configuration->faults;
    row.spare = faults - suspects.count;
    if (row.count - row.spare <= faults) {
        row.spare = row.count - faults - 1; // fewer than 2f + 1 robots
    }
    Division division = best_division(&row);
    if (division.steps == 0) {
        return suspects_off(candidate);
    }
    for (size_t i = 0; i < division.stray_count; i++) {
        suspects.robots[suspects.count++] = division.strays[i];
    }
    suspects.quasi_uniform = true;
    suspects.steps = division.steps;
    return suspects;
}
