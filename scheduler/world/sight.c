#include "scheduler/world/sight.h"

#include "common/geometry/coincident.h"

#include <float.h>
#include <stdlib.h>

// Two bearings that differ by less than this, in about radians, are the same but for rounding.
static const double SAME_BEARING = 1.3e-11;

typedef struct {
    size_t robot;
    Point position;
    double bearing, distance;
    int32_t light;
} Sighting;

void sight_prepare(World *world) {
    if (world->setup->model.visibility > 0) {
        neighbours_sort(&world->neighbours, world->positions, world->count, sight_reach(world));
    }
}

// Rises from 0 to 4 with the angle, and needs no maths library. It wraps round in a direction that
// no row of robots takes.
static double bearing_of(Point way) {
    Point turned = {point_key(way), point_key(point_perp(way))};
    double part = turned.x / (fabs(turned.x) + fabs(turned.y));
    return turned.y < 0 ? 3 + part : 1 - part;
}

// Robots in one place come together, the lowest colours first.
static int compare_sightings(const void *left, const void *right) {
    const Sighting *a = left;
    const Sighting *b = right;
    const double keys[][2] = {{a->bearing, b->bearing},
                              {a->position.x, b->position.x},
                              {a->position.y, b->position.y},
                              {a->light, b->light},
                              {(double)a->robot, (double)b->robot}};
    int order = 0;
    for (size_t i = 0; i < sizeof keys / sizeof keys[0] && !order; i++) {
        order = order_of(keys[i][0], keys[i][1]);
    }
    return order;
}

// The rounding of coordinates turns a near robot's bearing more than a far one's.
static double bearing_leeway(double from_origin, double distance) {
    return SAME_BEARING + 8 * DBL_EPSILON * from_origin / distance;
}

static bool in_line(const Sighting *a, const Sighting *b) {
    return a->distance > 0 &&
           b->bearing - a->bearing <=
               bearing_leeway(point_length(a->position), lesser(a->distance, b->distance));
}

// Two bearings within half a cell of each other share a cell in one of two shifted rows of them.
static bool has_close_bearings(const Sighting *sightings, size_t count, double leeway,
                               Scratch scratch) {
    Point *cells = scratch_take(&scratch, count, sizeof *cells);
    size_t pair[2];
    bool found = false;
    for (int shifted = 0; shifted < 2 && !found; shifted++) {
        for (size_t i = 0; i < count; i++) {
            cells[i] =
                (Point){(double)(int64_t)(sightings[i].bearing / (3 * leeway) + shifted / 2.0), 0};
        }
        found = find_coincident(cells, count, pair, scratch);
    }
    return found;
}

bool sight_find_row(const Point *points, size_t count, size_t row[3], Scratch scratch) {
    Sighting *sightings = scratch_take(&scratch, count, sizeof *sightings);
    double farthest = 0;
    for (size_t i = 0; i < count; i++) {
        farthest = greater(farthest, point_length(points[i]));
    }
    for (size_t eye = 0; count > 2 && eye < count; eye++) {
        double nearest = INFINITY;
        for (size_t i = 0; i < count - 1; i++) {
            size_t other = i + (i >= eye);
            Point way = point_sub(points[other], points[eye]);
            sightings[i] = (Sighting){other, points[other], bearing_of(way), point_length(way)};
            nearest = lesser(nearest, sightings[i].distance);
        }
        if (!has_close_bearings(sightings, count - 1, bearing_leeway(farthest, nearest), scratch)) {
            continue;
        }
        qsort(sightings, count - 1, sizeof *sightings, compare_sightings);
        for (size_t i = 1; i < count - 1; i++) {
            if (in_line(&sightings[i - 1], &sightings[i])) {
                row[0] = eye;
                row[1] = sightings[i - 1].robot;
                row[2] = sightings[i].robot;
                return true;
            }
        }
    }
    return false;
}

static size_t drop_hidden(Sighting *sightings, size_t count) {
    size_t kept = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        Sighting nearest = sightings[first];
        for (end = first + 1; end < count && in_line(&sightings[end - 1], &sightings[end]); end++) {
            nearest = sightings[end].distance < nearest.distance ? sightings[end] : nearest;
        }
        for (size_t i = first; i < end; i++) {
            sightings[kept] = sightings[i];
            kept += point_equal(sightings[i].position, nearest.position);
        }
    }
    return kept;
}

static size_t filter(const World *world, size_t *seen, size_t count, Scratch scratch) {
    const Model *model = &world->setup->model;
    Point eye = world->positions[seen[0]];
    Sighting *sightings = scratch_take(&scratch, count, sizeof *sightings);
    for (size_t i = 0; i < count; i++) {
        Point way = point_sub(world->positions[seen[i]], eye);
        bool here = point_equal(way, (Point){0, 0});
        sightings[i] = (Sighting){seen[i], world->positions[seen[i]], here ? -1 : bearing_of(way),
                                  point_length(way), world->robots[seen[i]].light};
    }
    qsort(sightings + 1, count - 1, sizeof *sightings, compare_sightings);
    count = model->opaque ? drop_hidden(sightings, count) : count;
    size_t most = model->multiplicity == MULTIPLICITY_WEAK ? 2 : 1;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        seen[kept] = sightings[i].robot;
        kept += model->multiplicity == MULTIPLICITY_STRONG || i < most ||
                !point_equal(sightings[i].position, sightings[i - most].position);
    }
    return kept;
}

size_t sight_of(const World *world, size_t robot, size_t *seen, Scratch scratch) {
    const Model *model = &world->setup->model;
    size_t count = world->count;
    if (model->visibility > 0) {
        count = neighbours_near(&world->neighbours, world->positions[robot], seen);
    } else {
        for (size_t i = 0; i < count; i++) {
            seen[i] = i;
        }
    }
    size_t own = 0;
    while (own + 1 < count && seen[own] != robot) {
        own++;
    }
    seen[own] = seen[0];
    seen[0] = robot;
    bool filtered = model->opaque || model->multiplicity != MULTIPLICITY_STRONG;
    return filtered ? filter(world, seen, count, scratch) : count;
}
