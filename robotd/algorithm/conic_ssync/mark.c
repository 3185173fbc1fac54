// Who is on a mark, how one starts, and how robots join it.
#include "robotd/algorithm/conic_ssync/mark.h"

#include <string.h>

// In radii. Three robots must each be this near to a corner, which does not happen by chance.
static const double ON_CORNER = 1.9e-9;
// In radii. It is tighter, since this test alone picks the first robot of a new mark.
static const double ON_CIRCLE = 4.3e-11;
// In distances of the posts. Below 1 - sqrt(3) / 2, so that they stay the farthest pair.
static const double RADIUS = 0.12371;
// In sides: a corner with a robot this near is not free. No robot is that near to two.
static const double ELBOW_ROOM = 0.4513;
// An arbitrary unit vector, aligned with no usual layout.
static const Point ASKEW = {0.9320390859672263, 0.3623577544766736};

static bool is_prime(size_t odd) {
    size_t divisor = 3;
    while (divisor * divisor <= odd && odd % divisor != 0) {
        divisor += 2;
    }
    return divisor * divisor > odd;
}

Mark mark_new(size_t robots, Scratch *scratch) {
    Mark mark = {.corners = 2 * robots + 3};
    while (!is_prime(mark.corners)) {
        mark.corners += 2;
    }
    mark.robots.on = group_new(robots, scratch);
    mark.robots.off = group_new(robots, scratch);
    return mark;
}

static Point turn_by(const Mark *mark, double steps) {
    return point_at_angle(TAU * steps / (double)mark->corners);
}

static Point corner_at(const Mark *mark, size_t corner) {
    return point_add(mark->centre, point_rotate(mark->spoke, turn_by(mark, (double)corner)));
}

// Gives the corner that the point is within `reach` radii of, or else the number of corners.
static size_t corner_near(const Mark *mark, Point point, double reach) {
    double squared = point_dot(mark->spoke, mark->spoke);
    Point p = point_scale(point_rotate(point_sub(point, mark->centre), point_mirror(mark->spoke)),
                          1 / squared);
    if (!(fabs(point_length(p) - 1) <= reach)) {
        return mark->corners;
    }
    double steps = nearbyint(atan2(p.y, p.x) / TAU * (double)mark->corners);
    if (point_distance(p, turn_by(mark, steps)) > reach) {
        return mark->corners;
    }
    return (size_t)(steps + (double)mark->corners) % mark->corners;
}

static Point power_of(Point base, size_t exponent) {
    Point power = {1, 0};
    for (; exponent > 0; exponent /= 2, base = point_rotate(base, base)) {
        power = exponent % 2 ? point_rotate(power, base) : power;
    }
    return power;
}

// By least squares. If newcomers were placed from two robots, each could multiply their error.
static void refit(Mark *mark, Point turns, Point moment) {
    double count = (double)mark->robots.on.count;
    Point middle = points_centroid(mark->robots.on.points, mark->robots.on.count);
    moment = point_sub(moment, point_rotate(point_sub(middle, mark->centre), point_mirror(turns)));
    mark->spoke = point_scale(moment, 1 / (count - point_dot(turns, turns) / count));
    mark->centre = point_sub(middle, point_rotate(mark->spoke, point_scale(turns, 1 / count)));
}

// Corners are roots of unity, so one step of Newton's method finds a robot's, with no angles.
static bool is_on_corner(const Mark *mark, const Frame *frame, Point robot, Point *turn) {
    Point p = frame_in(frame, robot);
    if (!(fabs(point_dot(p, p) - 1) <= 2 * ON_CORNER)) {
        return false;
    }
    Point miss = point_sub(power_of(p, mark->corners), (Point){1, 0});
    miss = point_scale(miss, 1 / (double)mark->corners);
    *turn = point_sub(p, point_rotate(p, miss));
    return point_dot(miss, miss) <= ON_CORNER * ON_CORNER;
}

size_t mark_take_census(Mark *mark, Group all) {
    Split *robots = &mark->robots;
    Frame frame = frame_make(mark->centre, mark->spoke, 1);
    Point first = {1, 0};
    Point turns = {0, 0};
    Point moment = {0, 0};
    robots->on.count = robots->off.count = 0;
    for (size_t i = 0; i < all.count; i++) {
        Point turn;
        bool on = is_on_corner(mark, &frame, all.points[i], &turn);
        if (on) {
            first = robots->on.count == 0 ? turn : first;
            turns = point_add(turns, turn);
            moment = point_add(
                moment, point_rotate(point_sub(all.points[i], mark->centre), point_mirror(turn)));
        }
        group_add(on ? &robots->on : &robots->off, all.points[i]);
    }
    if (robots->on.count >= FEWEST_ON_MARK) {
        refit(mark, turns, moment);
        mark->spoke = point_rotate(mark->spoke, first);
    }
    return robots->on.count;
}

// The first robot on the circle fixes the corners. Returns how many robots are on them.
static size_t place_between(Mark *mark, Group all, Point a, Point b) {
    mark->centre = point_between(a, b, 0.5);
    mark->spoke = point_scale(point_rotate(point_sub(b, a), ASKEW), RADIUS);
    double radius = point_length(mark->spoke);
    for (size_t i = 0; i < all.count; i++) {
        if (fabs(point_distance(all.points[i], mark->centre) - radius) <= ON_CIRCLE * radius) {
            mark->spoke = point_sub(all.points[i], mark->centre);
            break;
        }
    }
    return mark_take_census(mark, all);
}

// Of pairs that tie, as a grid's diagonals do, the one whose mark has come farthest.
void mark_begin(Mark *mark, Group all, Point posts[2]) {
    double diameter = group_diameter(all, posts);
    size_t most = 0;
    for (size_t j = 1; j < all.count; j++) {
        for (size_t i = 0; i < j; i++) {
            Point a = all.points[i];
            Point b = all.points[j];
            size_t come = spans_diameter(a, b, diameter) ? place_between(mark, all, a, b) : 0;
            if (come > most) {
                most = come;
                posts[0] = a;
                posts[1] = b;
            }
        }
    }
    place_between(mark, all, posts[0], posts[1]);
}

static void take_corners_near(const Mark *mark, Group robots, bool *taken) {
    for (size_t i = 0; i < robots.count; i++) {
        taken[corner_near(mark, robots.points[i], ELBOW_ROOM * TAU / (double)mark->corners)] = true;
    }
}

static bool has_mirror(const bool *held, size_t corners) {
    for (size_t sum = 0; sum < corners; sum++) {
        size_t i = 0;
        while (i < corners && (!held[i] || held[(corners + sum - i) % corners])) {
            i++;
        }
        if (i == corners) {
            return true;
        }
    }
    return false;
}

// Robots on corners that have a mirror could not be ordered. So the last robot takes the first free
// corner that leaves none.
static size_t last_corner(const Mark *mark, const bool *taken, size_t corner, Scratch scratch) {
    size_t corners = mark->corners;
    size_t movers = mark->robots.off.count;
    bool *held = scratch_take(&scratch, corners + 1, sizeof *held);
    memset(held, 0, corners + 1);
    take_corners_near(mark, mark->robots.on, held);
    for (size_t rank = 0; rank + 1 < movers; rank++) {
        held[place_for_rank(taken, corners, rank, movers)] = true;
    }
    for (size_t i = 0; i < corners; i++) {
        size_t next = (corner + i) % corners;
        if (!taken[next] && !held[next]) {
            held[next] = true;
            if (!has_mirror(held, corners)) {
                return next;
            }
            held[next] = false;
        }
    }
    return corner;
}

Point mark_corner_for(const Mark *mark, Point robot, Scratch scratch) {
    Group off = mark->robots.off;
    bool *taken = scratch_take(&scratch, mark->corners + 1, sizeof *taken);
    memset(taken, 0, mark->corners + 1);
    take_corners_near(mark, mark->robots.on, taken);
    take_corners_near(mark, off, taken);
    size_t rank = group_rank(off, robot);
    size_t corner = place_for_rank(taken, mark->corners, rank, off.count);
    return corner_at(mark,
                     rank + 1 < off.count ? corner : last_corner(mark, taken, corner, scratch));
}
