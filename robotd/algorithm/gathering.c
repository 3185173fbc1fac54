// Gathering under ssync (Courtieu, Rieg, Tixeuil and Urbain, 2016). A tower is the robots in one
// place.
#include "common/geometry/enclosing.h"
#include "robotd/algorithm/algorithm.h"

#include <stdlib.h>
#include <string.h>

// Of the circle's radius: lengths that differ by less are equal, in every robot's frame.
static const double SAME_LENGTH = 3.7e-10;
static const Point HERE = {0, 0};

static int compare_points(const void *left, const void *right) {
    const Point *a = left;
    const Point *b = right;
    return a->x != b->x ? order_of(a->x, b->x) : order_of(a->y, b->y);
}

// Leaves one point for each of the tallest towers; returns how many.
static size_t keep_tallest(Point *points, size_t count) {
    qsort(points, count, sizeof *points, compare_points);
    size_t kept = 0;
    size_t tallest = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && point_equal(points[end], points[first])) {
            end++;
        }
        if (end - first >= tallest) {
            kept = end - first > tallest ? 0 : kept;
            tallest = end - first;
            points[kept++] = points[first];
        }
    }
    return kept;
}

static Point target_of_triangle(const Point corners[3], Point centre, double slack) {
    double opposite[3];
    size_t longest = 0;
    for (size_t i = 0; i < 3; i++) {
        opposite[i] = point_distance(corners[(i + 1) % 3], corners[(i + 2) % 3]);
        longest = opposite[i] > opposite[longest] ? i : longest;
    }
    size_t apex = longest;
    size_t equal_pairs = 0;
    for (size_t i = 0; i < 3; i++) {
        if (fabs(opposite[(i + 1) % 3] - opposite[(i + 2) % 3]) <= slack) {
            apex = i;
            equal_pairs++;
        }
    }
    return equal_pairs > 1 ? centre : corners[apex];
}

static bool is_on(const Circle *circle, Point point) {
    return point_distance(point, circle->centre) >= circle->radius * (1 - SAME_LENGTH);
}

static Point target_of(const Point *towers, size_t count, const Circle *circle) {
    Point corners[4];
    size_t on_circle = 0;
    for (size_t i = 0; i < count && on_circle < 4; i++) {
        corners[on_circle] = towers[i];
        on_circle += is_on(circle, towers[i]);
    }
    double slack = SAME_LENGTH * circle->radius;
    Point target =
        on_circle == 3 ? target_of_triangle(corners, circle->centre, slack) : circle->centre;
    for (size_t i = 0; i < count; i++) {
        if (point_distance(towers[i], target) <= slack) {
            return towers[i];
        }
    }
    return target;
}

static Point plan(const View *view, Scratch scratch, const char **rule) {
    Point *towers = scratch_take(&scratch, view->count, sizeof *towers);
    memcpy(towers, view->points, view->count * sizeof *towers);
    size_t count = keep_tallest(towers, view->count);
    if (count == 1) {
        *rule = "go to the one tallest tower";
        return towers[0];
    }
    Circle circle = enclosing_circle(towers, count);
    Point target = target_of(towers, count, &circle);
    bool clean = true;
    bool holds_circle = false;
    for (size_t i = 0; i < count; i++) {
        clean &= is_on(&circle, towers[i]) || point_equal(towers[i], target);
        holds_circle |= is_on(&circle, towers[i]) && point_equal(towers[i], HERE);
    }
    *rule = clean          ? "go to the target: the circle is clear"
            : holds_circle ? "stay: hold the circle until it is clear"
                           : "go to the target, from within the circle";
    return clean || !holds_circle ? target : HERE;
}

static Decision decide(const View *view, Scratch scratch) {
    const char *rule = NULL;
    return go_to(plan(view, scratch, &rule));
}

static const char *why(const View *view, Scratch scratch) {
    const char *rule = NULL;
    plan(view, scratch, &rule);
    return rule;
}

const Algorithm GATHERING_ALGORITHM = {
    .name = "gathering",
    .decide = decide,
    .why = why,
    .summary = "gather while robots sleep, unless the start is two equal towers",
    .goal = "gather",
    .needs = {.schedule = "ssync",
              .rigid_moves = true,
              .full_sight = true,
              .exact_sight = true,
              .strong_multiplicity = true,
              .no_crashes = true,
              .no_even_split = true,
              .fewest_robots = 3}};
