#include "scheduler/input/positions.h"

#include "common/bounds.h"
#include "common/geometry/coincident.h"
#include "common/memory.h"
#include "common/number.h"

// A gap this small, beside the largest coordinate, is what a few sums or a change of frame lose.
#define ROUNDING 0x1p-50

bool positions_add(Positions *positions, const char *source, size_t line, Position position,
                   Error *error) {
    size_t count = positions->count;
    if (count == MAX_ROBOTS) {
        return bad_input(error, "%s:%zu: more than the limit of %d robots", source, line,
                         MAX_ROBOTS);
    }
    if (fabs(position.point.x) > MAX_COORDINATE || fabs(position.point.y) > MAX_COORDINATE) {
        return bad_input(error, "%s:%zu: a coordinate is beyond the limit of %g", source, line,
                         MAX_COORDINATE);
    }
    if (count > 0 && position.z != positions->z && !positions->ignores_z) {
        return bad_input(error,
                         "%s:%zu: z is %s here and %s before; to use x and y alone, name them "
                         "with --columns X,Y",
                         source, line, real_text(position.z).text, real_text(positions->z).text);
    }
    positions->z = position.z;
    positions->points = grow(positions->points, count, sizeof(Point));
    positions->lines = grow(positions->lines, count, sizeof line);
    positions->crashed = grow(positions->crashed, count, sizeof(bool));
    positions->points[count] = position.point;
    positions->lines[count] = line;
    positions->crashed[count] = position.crashed;
    positions->count++;
    return true;
}

// Two points within half a cell of each other share a cell in one of four shifted grids.
static bool find_twins(const Point *points, size_t count, size_t pair[2], Scratch scratch) {
    Box box = box_around(points, count);
    double largest = greater(greater(-box.low.x, box.high.x), greater(-box.low.y, box.high.y));
    double cell = 2 * ROUNDING * greater(largest, MIN_EXTENT);
    Point *cells = allocate(count, sizeof *cells);
    bool found = false;
    for (unsigned grid = 0; grid < 4 && !found; grid++) {
        Point shift = {grid & 1 ? 0.5 : 0, grid & 2 ? 0.5 : 0};
        for (size_t i = 0; i < count; i++) {
            cells[i] =
                (Point){floor(points[i].x / cell + shift.x), floor(points[i].y / cell + shift.y)};
        }
        found = find_coincident(cells, count, pair, scratch);
    }
    free(cells);
    return found;
}

static bool check_spacing(const Positions *positions, const char *source, Spacing spacing,
                          Error *error) {
    size_t pair[2];
    Scratch scratch = scratch_new(positions->count);
    bool same = find_coincident(positions->points, positions->count, pair, scratch);
    bool twins = !same && spacing == SPACING_BEYOND_ROUNDING &&
                 find_twins(positions->points, positions->count, pair, scratch);
    free(scratch.next);
    if (!same && !twins) {
        return true;
    }
    Point place = positions->points[pair[0]];
    return bad_input(error,
                     "%s:%zu: robots %zu (line %zu) and %zu (line %zu) coincide at (%.15g, "
                     "%.15g)%s; each needs a place of its own",
                     source, positions->lines[pair[1]], pair[0], positions->lines[pair[0]], pair[1],
                     positions->lines[pair[1]], place.x, place.y,
                     twins ? ", to within the rounding of the largest coordinate" : "");
}

static bool all_in_one_place(const Positions *positions) {
    Box box = box_around(positions->points, positions->count);
    return point_equal(box.low, box.high);
}

bool positions_check(const Positions *positions, const char *source, Spacing spacing,
                     Error *error) {
    if (positions->count == 0) {
        return bad_input(error, "%s: no positions; each robot needs an x and a y", source);
    }
    if (!all_in_one_place(positions) &&
        points_extent(positions->points, positions->count) < MIN_EXTENT) {
        return bad_input(error, "%s: the swarm is smaller than the limit of %g across", source,
                         MIN_EXTENT);
    }
    return spacing == SPACING_ANY || check_spacing(positions, source, spacing, error);
}

void positions_free(Positions *positions) {
    free(positions->points);
    free(positions->lines);
    free(positions->crashed);
    *positions = (Positions){0};
}
