// Ranks: how robots that move in the same round come to choose different places.
#include "robotd/algorithm/conic_ssync/group.h"

#include "common/geometry/lanes.h"

static const double SAME_LENGTH = 2.9e-10;

size_t group_rank(Group group, Point robot) {
    size_t rank = 0;
    while (rank < group.count && !point_equal(group.points[rank], robot)) {
        rank++;
    }
    return rank;
}

// Sorts by counting ranks. That is quadratic, but cheaper than the search for the mark after it.
VECTORISED Group group_in_order(const Frame *frame, const Point *points, size_t count,
                                Scratch *scratch) {
    Group group = {scratch_take(scratch, count, sizeof(Point)), count};
    Scratch rest = *scratch;
    double *keys = scratch_take(&rest, count, sizeof *keys);
    bool *filled = scratch_take(&rest, count, sizeof *filled);
    for (size_t i = 0; i < count; i++) {
        keys[i] = point_key(frame_in(frame, points[i]));
        filled[i] = false;
    }
    for (size_t i = 0; i < count; i++) {
        size_t rank = 0;
#pragma omp simd reduction(+ : rank)
        for (size_t j = 0; j < count; j++) {
            rank += keys[j] < keys[i];
        }
        while (filled[rank]) {
            rank = (rank + 1) % count;
        }
        filled[rank] = true;
        group.points[rank] = frame_in(frame, points[i]);
    }
    return group;
}

double group_diameter(Group group, Point ends[2]) {
    double longest = 0;
    ends[0] = ends[1] = group.points[0];
    for (size_t j = 1; j < group.count; j++) {
        for (size_t i = 0; i < j; i++) {
            double length = point_distance_squared(group.points[i], group.points[j]);
            if (length > longest * (1 + SAME_LENGTH)) {
                longest = length;
                ends[0] = group.points[i];
                ends[1] = group.points[j];
            }
        }
    }
    return longest;
}

bool spans_diameter(Point a, Point b, double squared_diameter) {
    return point_distance_squared(a, b) >= squared_diameter * (1 - 3 * SAME_LENGTH);
}

size_t place_for_rank(const bool *taken, size_t places, size_t rank, size_t movers) {
    size_t vacant = 0;
    for (size_t i = 0; i < places; i++) {
        vacant += !taken[i];
    }
    if (vacant < movers || rank >= movers) {
        return places;
    }
    size_t place = 0;
    for (size_t skip = (2 * rank + 1) * vacant / (2 * movers); taken[place] || skip > 0; place++) {
        skip -= !taken[place];
    }
    return place;
}
