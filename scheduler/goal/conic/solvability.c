#include "scheduler/goal/conic/solvability.h"

#include "common/geometry/coincident.h"
#include "common/geometry/pattern.h"
#include "common/geometry/spread.h"
#include "common/geometry/tolerance.h"
#include "scheduler/goal/conic/verdict.h"
#include "scheduler/world/robot_list.h"

#include <stdio.h>

static PatternStatus pattern_of(const Point *points, size_t count, Conic *pattern,
                                Scratch scratch) {
    Point normal[MAX_FAULTS];
    Point spread[MAX_FAULTS];
    Point centre = points_centroid(points, count);
    double reach = 0;
    for (size_t i = 0; i < count; i++) {
        reach = greater(reach, point_distance_squared(points[i], centre));
    }
    Frame frame = frame_make(centre, (Point){reach > 0 ? sqrt(reach) : 1, 0}, 1);
    for (size_t i = 0; i < count; i++) {
        normal[i] = frame_in(&frame, points[i]);
    }
    spread_out(normal, count, count, spread, scratch);
    return pattern_through(spread, count, pattern);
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
    Conic pattern;
    PatternStatus status = pattern_of(crashed, count, &pattern, scratch);
    // Four robots that have no parabola still have other conics, if f allows those.
    if (status == PATTERN_THREE_IN_A_ROW) {
        if (!three_in_a_row(crashed, count, 2 * ON_PATTERN, solvability.culprits)) {
            two_rows_among(crashed, count, solvability.culprits);
        }
        solvability.kind = UNSOLVABLE_THREE_IN_A_ROW;
        solvability.culprit_count = 3;
    } else if (status == PATTERN_NOT_CONVEX && count == faults) {
        point_inside_others(crashed, count, solvability.culprits);
        solvability.kind = UNSOLVABLE_INSIDE;
        solvability.culprit_count = 1;
    } else if (status == PATTERN_PARALLELOGRAM && count == faults) {
        solvability.kind = UNSOLVABLE_PARALLELOGRAM;
    }
    return solvability;
}

// Takes canonical coordinates.
static bool is_mirror(const Symmetry *symmetry, Point a, Point b) {
    Point along = point_unit(point_sub(b, a));
    double turns = atan2(along.y, along.x) / (TAU / 2) * (double)symmetry->order;
    return fabs(point_cross(along, a)) <= ON_AXIS &&
           fabs(turns - nearbyint(turns)) <= ON_AXIS * (double)symmetry->order;
}

static bool is_kite_along(const Point *corners, size_t i, size_t j) {
    Frame axis = frame_make(corners[i], point_unit(point_sub(corners[j], corners[i])), 1);
    size_t k = 0;
    while (k == i || k == j) {
        k++;
    }
    Point twin = frame_in(&axis, corners[6 - i - j - k]);
    return point_distance(point_mirror(frame_in(&axis, corners[k])), twin) <= ON_AXIS;
}

bool mirror_blocks(const Symmetry *symmetry, const Point *crashed, size_t count, size_t faults,
                   Scratch scratch) {
    Conic pattern;
    if (!symmetry->mirrored || count < 2 || count > faults ||
        pattern_of(crashed, count, &pattern, scratch) != PATTERN_FOUND) {
        return false;
    }
    bool line = pattern.shape == SHAPE_LINE && (count > 2 || faults == LINE_POINTS);
    bool parabola = pattern.shape == SHAPE_PARABOLA && faults == PARABOLA_POINTS;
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
