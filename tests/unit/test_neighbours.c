// The two ways of finding points near a place, held against looking at them all.
#include "common/memory.h"
#include "scheduler/world/grid.h"
#include "scheduler/world/neighbours.h"
#include "scheduler/world/random.h"
#include "tests/unit/support.h"

enum { MOST = 150 };

// Every fourth swarm is on a lattice of the reach, so that many distances are the reach exactly.
static size_t draw_swarm(Random *random, int trial, double reach, Point *points) {
    size_t count = 1 + random_below(random, trial % 2 ? MOST : 20);
    double size = reach * pow(300, random_fraction(random));
    Point centre = point_scale(random_in_square(random), trial % 3 ? 0 : 1e14 * reach);
    for (size_t i = 0; i < count; i++) {
        Point at = point_scale(random_in_square(random), size);
        at = i % 2 ? point_add(point_sub(points[i - 1], centre),
                               point_scale(random_in_square(random), reach))
                   : at;
        at = trial % 4 ? at : (Point){round(at.x / reach) * reach, round(at.y / reach) * reach};
        points[i] = point_add(centre, at);
    }
    return count;
}

static void check_found(const Point *points, size_t count, Point centre, double reach,
                        const size_t *found, size_t found_count) {
    size_t times[MOST] = {0};
    for (size_t i = 0; i < found_count; i++) {
        times[found[i]]++;
    }
    size_t wrong = 0;
    for (size_t i = 0; i < count; i++) {
        wrong += times[i] != (point_distance_squared(points[i], centre) <= reach * reach);
    }
    ck_assert_uint_eq(wrong, 0);
}

START_TEST(each_point_within_reach_is_found_once) {
    Random random = {5};
    for (int trial = 0; trial < 300; trial++) {
        Point points[MOST];
        double reach = ldexp(1, (int)random_below(&random, 40) - 20);
        size_t count = draw_swarm(&random, trial, reach, points);
        size_t *found = allocate(count + 1, sizeof *found);
        Neighbours sorted = {0};
        Neighbours copy = {0};
        neighbours_sort(&sorted, points, count, reach);
        neighbours_assign(&copy, &sorted);
        Grid grid = grid_new(reach, count);
        for (size_t i = 0; i < count; i++) {
            grid_add(&grid, points[i], i);
        }
        for (size_t i = 0; i < count; i++) {
            Point at = points[i];
            check_found(points, count, at, reach, found, neighbours_near(&copy, at, found));
            check_found(points, count, at, reach, found, grid_near(&grid, at, found));
        }
        neighbours_free(&sorted);
        neighbours_free(&copy);
        grid_free(&grid);
        free(found);
    }
}
END_TEST

void neighbours_tests(TCase *tests) {
    tcase_add_test(tests, each_point_within_reach_is_found_once);
}
