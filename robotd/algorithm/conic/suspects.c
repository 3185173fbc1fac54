// Lays the robots out along their pattern, and suspects those that are out of step.
#include "robotd/algorithm/conic/suspects.h"

#include "common/geometry/lanes.h"
#include "common/geometry/offsets.h"
#include "robotd/algorithm/conic/division.h"

#include <string.h>

// Evenly spread robots sum to zero. This arbitrary nudge then places the cut, and not rounding.
static const Point CUT_NUDGE = {0.00291, 0.00137};

Suspects suspects_off(const Candidate *candidate) {
    Suspects suspects = {.count = candidate->off_count, .off_count = candidate->off_count};
    memcpy(suspects.robots, candidate->off, candidate->off_count * sizeof(size_t));
    return suspects;
}

// Roughly the sine of so many turns.
static inline double rough_sine(double turns) {
    turns -= nearbyint(turns);
    return 8 * turns * (1 - 2 * fabs(turns));
}

// Cuts a closed curve opposite its robots, so that a short arc of them stays in one piece.
VECTORISED static void unroll(double *offsets, size_t count, double perimeter) {
    double per_turn = 1 / perimeter;
    double x[LANES] = {CUT_NUDGE.x};
    double y[LANES] = {CUT_NUDGE.y};
    FOR_EACH_IN_LANES(count, x[lane] += rough_sine(offsets[i] * per_turn + 0.25),
                      y[lane] += rough_sine(offsets[i] * per_turn));
    double middle = atan2(lanes_sum(y), lanes_sum(x)) / TAU;
    for (size_t i = 0; i < count; i++) {
        offsets[i] -= perimeter * nearbyint(offsets[i] * per_turn - middle);
    }
}

// Fails if too many robots are on a hyperbola's other branch; those that are join `suspects`.
static bool measure(const Configuration *configuration, const Curve *curve, Suspects *suspects,
                    Row *row) {
    Suspects result = *suspects;
    double *offsets = row->offsets;
    curve_offsets(curve, configuration->points, configuration->count, offsets);
    for (size_t i = 0; i < suspects->count; i++) {
        offsets[suspects->robots[i]] = NAN;
    }
    size_t count = 0;
    for (size_t i = 0; i < configuration->count; i++) {
        if (isfinite(offsets[i])) {
            offsets[count] = offsets[i];
            row->robots[count++] = i;
        } else if (isinf(offsets[i])) {
            if (result.count == configuration->faults) {
                return false;
            }
            result.robots[result.count++] = i;
        }
    }
    *suspects = result;
    row->count = count;
    if (isfinite(curve->perimeter)) {
        unroll(offsets, count, curve->perimeter);
    }
    return count > configuration->faults;
}

Suspects suspects_of(const Configuration *configuration, const Candidate *candidate,
                     Scratch scratch) {
    Suspects suspects = suspects_off(candidate);
    Row row = {.offsets = scratch_take(&scratch, configuration->count, sizeof(double)),
               .robots = scratch_take(&scratch, configuration->count, sizeof(size_t)),
               .swarm = configuration->count,
               .terminal = candidate->off_count == 0};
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
