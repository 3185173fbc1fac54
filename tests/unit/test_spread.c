// The spread, whose shortcuts must pick the very points that the plain rule does.
#include "common/geometry/spread.h"
#include "common/geometry/tolerance.h"
#include "tests/unit/support.h"

enum { WANTED = 11, MOST_POINTS = 300 };

static Point plain_pick(const Point *points, size_t count, const Point *picked, size_t taken) {
    Point best = points[0];
    long double most = -1;
    for (size_t i = 0; i < count; i++) {
        long double room = taken ? INFINITY : 1;
        for (size_t k = 0; k < taken; k++) {
            room = fminl(room,
                         powl(points[i].x - picked[k].x, 2) + powl(points[i].y - picked[k].y, 2));
        }
        room *= 1 + TIE_BREAK * point_key(points[i]);
        best = room > most ? points[i] : best;
        most = fmaxl(room, most);
    }
    return best;
}

// Points come in a few clusters, down to a size that single precision cannot show.
START_TEST(each_pick_is_the_roomiest_point) {
    Random random = {(uint64_t)_i};
    for (size_t count = 2; count < MOST_POINTS; count += 1 + count / 8) {
        Point points[MOST_POINTS];
        scatter(&random, points, count);
        for (size_t i = 5; i < count; i++) {
            points[i] = point_add(points[i % 5], point_scale(points[i], pow(10, -_i)));
        }
        Point picked[WANTED];
        size_t taken = spread_out(points, count, WANTED, picked, test_scratch());
        ck_assert_uint_eq(taken, count < WANTED ? count : WANTED);
        for (size_t k = 0; k < taken; k++) {
            ck_assert(point_equal(picked[k], plain_pick(points, count, picked, k)));
        }
    }
}
END_TEST

void spread_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_pick_is_the_roomiest_point, 0, 11);
}
