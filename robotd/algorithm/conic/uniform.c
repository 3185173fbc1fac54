// A robot needs only its own rank and its own point, so nothing here is sorted or listed.
#include "robotd/algorithm/conic/uniform.h"

#include "common/geometry/crossings.h"
#include "common/geometry/crowd.h"
#include "common/geometry/lanes.h"
#include "common/geometry/offsets.h"
#include "common/geometry/tolerance.h"

// How many lengths of the span, from its start, are searched for taken places.
static const double SPANS_KEPT_CLEAR = 4.1;

VECTORISED UniformPoints uniform_points_on(const Span *span, const Configuration *configuration) {
    Wedge wedge = symmetry_wedge(&configuration->symmetry);
    double own_key = point_key(configuration->self);
    const Point *points = configuration->points;
    size_t count = configuration->count;
    size_t own = 0;
    for (size_t i = 0; i < count; i++) {
        own += point_key(points[i]) < own_key;
    }
    // Robots outside the wedge are taken off in a second loop, which keeps the first one fast.
    for (size_t i = 0; !wedge.whole && i < configuration->count; i++) {
        size_t outside = !wedge_holds(&wedge, points[i]);
        count -= outside;
        own -= outside & (point_key(points[i]) < own_key);
    }
    // Rounding could leave a robot just outside its own wedge.
    return (UniformPoints){*span, count + (own == count), own};
}

Point uniform_point(const UniformPoints *points, size_t index) {
    const Span *span = &points->span;
    double fraction = ((double)index + span->phase) / (double)points->count;
    return span_point(span, span->start + span->length * fraction);
}

typedef struct {
    double *fractions; // of the span's length, from its start
    size_t count;
} TakenPlaces;

// Places a little beyond the span count too: a crashed robot in step with the uniform points
// would be taken for a live one in the next round.
static inline TakenPlaces places_on(const Span *span, const Point *points, size_t count,
                                    Scratch *scratch) {
    double *offsets = scratch_take(scratch, count, sizeof *offsets);
    if (span->kind == SPAN_BETWEEN_POINTS) { // the vertex may be too far away for the quick way
        for (size_t i = 0; i < count; i++) {
            offsets[i] = curve_offset(&span->curve, points[i]);
        }
    } else {
        curve_offsets(&span->curve, points, count, offsets);
    }
    TakenPlaces taken = {offsets, 0};
    double perimeter = span->curve.perimeter;
    for (size_t i = 0; i < count; i++) {
        double along = offsets[i] - span->start;
        along -= isfinite(perimeter) ? perimeter * nearbyint(along / perimeter) : 0;
        taken.fractions[taken.count] = along / span->length;
        taken.count += fabs(along / span->length) < SPANS_KEPT_CLEAR;
    }
    return taken;
}

// Parabolas with parallel axes touch at infinity. Rounding makes that two crossings or none, so far
// away that their offsets mean nothing.
static size_t crossings_near(const Span *span, const Conic *current, Point *found) {
    size_t count = conic_crossings(&span->conic, current, ON_AXIS, found);
    Point start = curve_point(&span->curve, span->start);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        found[kept] = found[i];
        kept += point_distance(found[i], start) < 2 * SPANS_KEPT_CLEAR * span->length;
    }
    return kept;
}

static inline double clearance_of(const TakenPlaces *taken, size_t count, double phase) {
    double least = 0.5;
#pragma omp simd reduction(min : least)
    for (size_t i = 0; i < taken->count; i++) {
        double mark = taken->fractions[i] * (double)count - phase;
        least = lesser(least, fabs(mark - nearbyint(mark)));
    }
    return least;
}

VECTORISED void uniform_points_avoid(UniformPoints *points, const Configuration *configuration,
                                     const Conic *current, Scratch scratch) {
    const Span *span = &points->span;
    Point *on = scratch_take(&scratch, configuration->count + MAX_CROSSINGS, sizeof *on);
    double near = greater(CLEARANCE * span->length / (double)points->count, 2 * ON_PATTERN);
    size_t on_count =
        crowd_select_on(&span->conic, configuration->points, configuration->count, near, on);
    on_count += crossings_near(span, current, on + on_count);
    TakenPlaces taken = places_on(span, on, on_count, &scratch);

    size_t fewest = points->count;
    double best = 0;
    for (size_t count = fewest; count <= fewest + MOST_EXTRA_POINTS && best < CLEARANCE; count++) {
        double clearance = clearance_of(&taken, count, span->phase);
        if (clearance > best * REAL_GAIN + ON_AXIS) {
            best = clearance;
            points->count = count;
        }
    }
}
