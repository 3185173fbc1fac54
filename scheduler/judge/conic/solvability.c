#include "scheduler/judge/conic/solvability.h"

#include "common/geometry/coincident.h"
#include "scheduler/judge/conic/corners.h"
#include "scheduler/judge/conic/tolerance.h"
#include "scheduler/judge/conic/verdict.h"
#include "scheduler/world/robot_list.h"

#include <stdio.h>

// Of at most f robots, all apart. Lemma 6, with the cases that it leaves out.
static Solvability solvability_within(const Corners *corners, size_t faults) {
    Solvability row = {.kind = UNSOLVABLE_THREE_IN_A_ROW, .culprit_count = 3};
    Solvability inside = {.kind = UNSOLVABLE_INSIDE, .culprit_count = 1};
    if (corners->count <= CIRCLE_POINTS || corners_simple_shape(corners) != SHAPE_COUNT) {
        return (Solvability){.kind = SOLVABLE};
    }
    if (corners_find_row(corners, FLAT_ROW, row.culprits) ||
        (corners->count == CONIC_POINTS && corners_are_two_rows(corners, row.culprits))) {
        corners_find_row(corners, 2 * FLAT_ROW, row.culprits); // rounding must not pick the names
        return row;
    }
    // Four robots that have no parabola still have other conics, if f allows those.
    if (faults > PARABOLA_POINTS) {
        return (Solvability){.kind = SOLVABLE};
    }
    if (corners_find_inner(corners, inside.culprits)) {
        return inside;
    }
    return (Solvability){.kind = corners_are_parallelogram(corners) ? UNSOLVABLE_PARALLELOGRAM
                                                                    : SOLVABLE};
}

Solvability solvability_of(const Point *crashed, size_t count, size_t faults, Scratch scratch) {
    Solvability solvability = {.kind = SOLVABLE};
    if (count < 2) {
        return solvability;
    }
    if (faults > 1 && find_coincident(crashed, count, solvability.culprits, scratch)) {
        solvability.kind = UNSOLVABLE_SAME_PLACE;
        solvability.culprit_count = 2;
        return solvability;
    }
    if (count > faults) {
        bool formed = verdict_on(crashed, count, faults, scratch).formed;
        return (Solvability){.kind = formed ? SOLVABLE : UNSOLVABLE_TOO_MANY};
    }
    Corners corners = corners_of(crashed, count);
    return solvability_within(&corners, faults);
}

bool are_convex(const Point *crashed, size_t count) {
    Corners corners = corners_of(crashed, count);
    size_t found[3];
    return !corners_find_inner(&corners, found) && !corners_find_row(&corners, FLAT_ROW, found);
}

// Takes canonical coordinates.
static bool is_mirror(const Symmetry *symmetry, Point a, Point b) {
    Point along = point_unit(point_sub(b, a));
    double turns = atan2(along.y, along.x) / (TAU / 2) * (double)symmetry->order;
    return fabs(point_cross(along, a)) <= ON_MIRROR &&
           fabs(turns - nearbyint(turns)) <= ON_MIRROR * (double)symmetry->order;
}

static bool is_kite_along(const Point *corners, size_t i, size_t j) {
    Frame axis = frame_make(corners[i], point_unit(point_sub(corners[j], corners[i])), 1);
    size_t k = 0;
    while (k == i || k == j) {
        k++;
    }
    Point twin = frame_in(&axis, corners[6 - i - j - k]);
    return point_distance(point_mirror(frame_in(&axis, corners[k])), twin) <= ON_MIRROR;
}

bool mirror_blocks(const Symmetry *symmetry, const Point *crashed, size_t count, size_t faults) {
    if (!symmetry->mirrored || count < 2 || count > faults) {
        return false;
    }
    Corners figure = corners_of(crashed, count);
    Shape shape = corners_simple_shape(&figure);
    bool line = shape == SHAPE_LINE && (count > 2 || faults == LINE_POINTS);
    bool parabola = shape == SHAPE_COUNT && faults == PARABOLA_POINTS &&
                    solvability_within(&figure, faults).kind == SOLVABLE;
    Point corners[MAX_FAULTS];
    for (size_t j = 0; j < count; j++) {
        corners[j] = frame_in(&symmetry->frame, crashed[j]);
    }
    for (size_t j = 1; j < count; j++) {
        for (size_t i = 0; i < j; i++) {
            if (is_mirror(symmetry, corners[i], corners[j]) &&
                (line || (parabola && is_kite_along(corners, i, j)))) {
                return true;
            }
        }
    }
    return false;
}

void solvability_describe(const Solvability *solvability, const size_t *robots, size_t count,
                          size_t faults, char *text, size_t size) {
    static const char *const PATTERNS[] = {NULL, "point", "line", "circle", "parabola", "conic"};
    size_t culprits[3];
    for (size_t i = 0; i < solvability->culprit_count; i++) {
        culprits[i] = robots[solvability->culprits[i]];
    }
    RobotNames some = robot_names(culprits, solvability->culprit_count);
    char cause[256] = "they form a parallelogram";
    if (solvability->kind == UNSOLVABLE_SAME_PLACE) {
        snprintf(cause, sizeof cause, "robots %s are at the same place", some.text);
    } else if (solvability->kind == UNSOLVABLE_THREE_IN_A_ROW) {
        snprintf(cause, sizeof cause,
                 "robots %s are in a row, and the rest are not all on that line", some.text);
    } else if (solvability->kind == UNSOLVABLE_INSIDE) {
        snprintf(cause, sizeof cause, "robot %s is inside the triangle of the others", some.text);
    } else if (solvability->kind == UNSOLVABLE_TOO_MANY) {
        snprintf(cause, sizeof cause, "%zu have crashed, and f is %zu", count, faults);
    }
    snprintf(text, size, "no %s passes through the crashed robots %s: %s", PATTERNS[faults],
             robot_names(robots, count).text, cause);
}
