#include "scheduler/input/positions.h"

#include "common/bounds.h"
#include "common/geometry/coincident.h"
#include "common/memory.h"

#include <string.h>

bool positions_parse(Text *text, const TableOptions *options, Positions *positions, Notes *notes,
                     Error *error) {
    *positions = (Positions){0};
    bool parsed = false;
    if (strcasestr(text->content, "NODE_COORD_SECTION") ||
        strcasestr(text->content, "EDGE_WEIGHT_SECTION")) {
        parsed = tsplib_parse(text, positions, notes, error);
    } else if (strcasestr(text->content, "initialPosition:") ||
               strcasestr(text->content, "initial_position:")) {
        parsed = crazyswarm_parse(text, positions, error);
    } else {
        parsed = table_parse(text, options, positions, notes, error);
    }
    return parsed && positions_check(positions, text->name, error);
}

bool positions_add(Positions *positions, const char *source, size_t line, Point point, bool crashed,
                   Error *error) {
    size_t count = positions->count;
    if (count == MAX_ROBOTS) {
        return bad_input(error, "%s:%zu: more than the limit of %d robots", source, line,
                         MAX_ROBOTS);
    }
    if (fabs(point.x) > MAX_COORDINATE || fabs(point.y) > MAX_COORDINATE) {
        return bad_input(error, "%s:%zu: a coordinate is beyond the limit of %g", source, line,
                         MAX_COORDINATE);
    }
    positions->points = grow(positions->points, count, sizeof point);
    positions->lines = grow(positions->lines, count, sizeof line);
    positions->crashed = grow(positions->crashed, count, sizeof crashed);
    positions->points[count] = point;
    positions->lines[count] = line;
    positions->crashed[count] = crashed;
    positions->count++;
    return true;
}

bool positions_check(const Positions *positions, const char *source, Error *error) {
    if (positions->count == 0) {
        return bad_input(error, "%s: no positions; each robot needs an x and a y", source);
    }
    size_t pair[2];
    Scratch scratch = scratch_new(positions->count);
    bool coincide = find_coincident(positions->points, positions->count, pair, scratch);
    free(scratch.next);
    if (coincide) {
        Point place = positions->points[pair[0]];
        return bad_input(error,
                         "%s:%zu: robots %zu (line %zu) and %zu (line %zu) coincide at (%.15g, "
                         "%.15g); each needs a place of its own",
                         source, positions->lines[pair[1]], pair[0], positions->lines[pair[0]],
                         pair[1], positions->lines[pair[1]], place.x, place.y);
    }
    if (positions->count > 1 && points_extent(positions->points, positions->count) < MIN_EXTENT) {
        return bad_input(error, "%s: the swarm is smaller than the limit of %g across", source,
                         MIN_EXTENT);
    }
    return true;
}

void positions_free(Positions *positions) {
    free(positions->points);
    free(positions->lines);
    free(positions->crashed);
    *positions = (Positions){0};
}
