// Robots that move together use parallel lattice lines, one each, which keeps them apart however
// thin the pattern is.
#include "robotd/algorithm/conic_ssync/notches.h"

#include "common/geometry/spread.h"

// In radii of the swarm.
static const double ON_NOTCH = 7.3e-12;
// Notches lie this near to the centroid if they can, so that the swarm does not grow.
static const double SWARM_REACH = 1.0137;
// Of the lines' spacing: a notch with a robot this near is not free.
static const double ELBOW_ROOM = 0.4513;
// Of their length: three robots this straight are a row, and notches keep this far from it.
static const double ROW_FLATNESS = 1.3e-3;
static const double ROW_WIDTH = 0.0137;
enum { LINES_A_ROBOT = 4, COARSER = 3 };

// The two farthest robots are at (-1/2, 0) and (1/2, 0). Lines lie at odd multiples of half the
// spacing; so every third line makes a lattice of the same kind, and neither robot comes first.
static double finest_spacing(size_t swarm_size) {
    return 0.96347 / (double)(LINES_A_ROBOT * swarm_size);
}

static Frame frame_between(Point a, Point b) {
    return frame_make(point_between(a, b, 0.5), point_sub(b, a), 1);
}

typedef struct {
    Frame frame; // the lines run along its y axis
    double spacing;
    size_t lines;     // even
    double depth;     // how far along a line a notch may be
    double reach;     // and how far from the swarm's centroid
    const Point *row; // two robots of a row that notches keep away from; or NULL
} Lattice;

// How far a pattern can be trusted beyond the robots that fix it, in their diameters.
static double trusted_reach(Shape shape) {
    if (shape == SHAPE_LINE) {
        return 251;
    }
    return shape == SHAPE_CIRCLE ? 9.1 : 2.3;
}

// A conic with a row of robots is nearly a pair of lines. If newcomers all joined the row, little
// would fix the other line, and a wrong conic would fit as well as the right one.
static bool find_row(const Conic *pattern, Group on, Point row[2], Scratch scratch) {
    if (pattern->shape < SHAPE_PARABOLA) {
        return false;
    }
    Point spread[CONIC_POINTS];
    size_t count = spread_out(on.points, on.count, CONIC_POINTS, spread, scratch);
    size_t three[3] = {0};
    bool found = three_in_a_row(spread, count, ROW_FLATNESS, three);
    row[0] = spread[three[0]];
    row[1] = spread[three[1]];
    return found;
}

static bool is_in_row(const Point row[2], Point place) {
    return fabs(point_turn(row[0], row[1], place)) <
           ROW_WIDTH * point_distance_squared(row[0], row[1]);
}

// Where the line meets the pattern twice, its neighbours take the other side.
static bool notch_on(const Lattice *lattice, const Conic *pattern, size_t line, Point *notch) {
    double x = ((double)line + 0.5 - (double)lattice->lines / 2) * lattice->spacing;
    Point p = frame_in(&pattern->frame, frame_out(&lattice->frame, (Point){x, 0}));
    Point d = frame_vector_in(&pattern->frame, frame_vector_out(&lattice->frame, (Point){0, 1}));
    Point half = {pattern->xx * p.x + pattern->xy * p.y + pattern->x,
                  pattern->yy * p.y + pattern->y};
    Point slope = {half.x + pattern->xx * p.x, half.y + pattern->yy * p.y + pattern->xy * p.x};
    double a = (pattern->xx * d.x + pattern->xy * d.y) * d.x + pattern->yy * d.y * d.y;
    double b = point_dot(slope, d);
    double c = point_dot(half, p);
    if (!(b * b > 4 * a * c)) {
        return false;
    }
    double q = -(b + copysign(sqrt(b * b - 4 * a * c), b)) / 2;
    double roots[2] = {c / q, a == 0 ? INFINITY : q / a};
    size_t first = (roots[0] > roots[1]) == (line % 2);
    for (size_t i = 0; i < 2; i++) {
        double y = roots[(first + i) % 2];
        *notch = frame_out(&lattice->frame, (Point){x, y});
        if (fabs(y) <= lattice->depth && point_length(*notch) <= lattice->reach &&
            !(lattice->row && is_in_row(lattice->row, *notch))) {
            return true;
        }
    }
    return false;
}

static void take_notches_near(const Lattice *lattice, const Conic *pattern, Group robots,
                              bool *taken) {
    double clearance = ELBOW_ROOM * lattice->spacing * point_length(lattice->frame.unit);
    for (size_t i = 0; i < robots.count; i++) {
        double line = frame_in(&lattice->frame, robots.points[i]).x / lattice->spacing +
                      (double)lattice->lines / 2;
        Point notch;
        if (line >= 0 && line < (double)lattice->lines &&
            notch_on(lattice, pattern, (size_t)line, &notch)) {
            taken[(size_t)line] |= point_distance(notch, robots.points[i]) < clearance;
        }
    }
}

// Tries the lines across the farthest pair, and then those along it.
static bool find_notch(Lattice lattice, const Conic *pattern, Split robots, size_t rank,
                       Point *notch, Scratch scratch) {
    bool *taken = scratch_take(&scratch, lattice.lines, sizeof *taken);
    for (int axis = 0; axis < 2; axis++) {
        for (size_t line = 0; line < lattice.lines; line++) {
            taken[line] = !notch_on(&lattice, pattern, line, notch);
        }
        take_notches_near(&lattice, pattern, robots.on, taken);
        take_notches_near(&lattice, pattern, robots.off, taken);
        size_t line = place_for_rank(taken, lattice.lines, rank, robots.off.count);
        if (line < lattice.lines) {
            return notch_on(&lattice, pattern, line, notch);
        }
        lattice.frame = frame_make(lattice.frame.origin, point_perp(lattice.frame.unit), 1);
    }
    return false;
}

// The coarsest lattice that has room for all keeps them farthest apart.
static bool find_in_any_lattice(Lattice lattice, const Conic *pattern, Split robots, size_t rank,
                                Point *notch, Scratch scratch) {
    size_t swarm_size = robots.on.count + robots.off.count;
    size_t lattices = 1;
    for (; COARSER * lattice.spacing * (double)(swarm_size + 1) < 2 * lattice.depth; lattices++) {
        lattice.spacing *= COARSER;
    }
    for (; lattices > 0; lattices--) {
        double each_way =
            lesser(ceil(lattice.depth / lattice.spacing), (double)(LINES_A_ROBOT * swarm_size));
        lattice.lines = 2 * (size_t)each_way;
        if (find_notch(lattice, pattern, robots, rank, notch, scratch)) {
            return true;
        }
        lattice.spacing /= COARSER;
    }
    return false;
}

Point notch_for(const Conic *pattern, Split robots, Point robot, Scratch scratch) {
    size_t rank = group_rank(robots.off, robot);
    Point ends[2];
    double diameter = sqrt(group_diameter(robots.on, ends));
    Point row[2];
    Lattice lattice = {.frame = frame_between(ends[0], ends[1]),
                       .spacing = finest_spacing(robots.on.count + robots.off.count),
                       .depth = lesser(trusted_reach(pattern->shape), 2.1 / diameter),
                       .reach = SWARM_REACH,
                       .row = find_row(pattern, robots.on, row, scratch) ? row : NULL};
    Point notch;
    while (!find_in_any_lattice(lattice, pattern, robots, rank, &notch, scratch)) {
        if (lattice.row) {
            lattice.row = NULL;
        } else if (isfinite(lattice.reach)) {
            lattice.reach = INFINITY;
        } else {
            return robot;
        }
    }
    return notch;
}

static bool any_on_lattice(Point a, Point b, const Point *robots, size_t count, double spacing) {
    Frame frame = frame_between(a, b);
    double slack = ON_NOTCH / (point_length(frame.unit) * spacing);
    for (size_t i = 0; i < count; i++) {
        Point p = point_scale(frame_in(&frame, robots[i]), 1 / spacing);
        if (fabs(p.x - floor(p.x) - 0.5) <= slack || fabs(p.y - floor(p.y) - 0.5) <= slack) {
            return true;
        }
    }
    return false;
}

// Either the farthest pair is the one that the last newcomer went by, or one of the pair is itself
// a newcomer. So there are n^2 cases to try, not n^3.
bool shows_a_notch(Group on, size_t swarm_size) {
    double spacing = finest_spacing(swarm_size);
    Point ends[2];
    double diameter = group_diameter(on, ends);
    if (any_on_lattice(ends[0], ends[1], on.points, on.count, spacing)) {
        return true;
    }
    for (size_t j = 1; j < on.count; j++) {
        for (size_t i = 0; i < j; i++) {
            Point a = on.points[i];
            Point b = on.points[j];
            if (spans_diameter(a, b, diameter) ? any_on_lattice(a, b, on.points, on.count, spacing)
                                               : any_on_lattice(a, b, ends, 2, spacing)) {
                return true;
            }
        }
    }
    return false;
}
