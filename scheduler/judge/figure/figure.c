#include "scheduler/judge/figure/figure.h"

#include "common/memory.h"
#include "scheduler/judge/figure/copy.h"
#include "scheduler/world/meeting.h"

// In radii of the swarm, about its centroid. It leaves the robots' arithmetic seven digits to lose.
static const double EXACT = 3.7e-9;
// The effort to spend.
enum { FOR_A_VERDICT = 3000000, FOR_A_MISS = 200000, FOR_A_PICTURE = 3000 };

static double radius_of(const World *world) {
    Point centre = points_centroid(world->positions, world->count);
    double radius = 0;
    for (size_t i = 0; i < world->count; i++) {
        radius = greater(radius, point_distance(world->positions[i], centre));
    }
    return radius;
}

// Rounding alone could have given it its shape.
static bool has_collapsed(const World *world) {
    Box box = box_around(world->positions, world->count);
    return point_distance(box.low, box.high) <= meeting_floor(box);
}

static CopySearch search_for(const World *world, const Point *figure, size_t effort) {
    return (CopySearch){.effort = effort,
                        .figure = figure,
                        .robots = world->positions,
                        .count = world->count,
                        .miss = INFINITY};
}

bool figure_is_formed(const Evidence *evidence, const Point *figure, double epsilon) {
    const World *world = evidence->world;
    double extent = points_extent(world->positions, world->count);
    double start = world_start_extent(world);
    double reach = epsilon > 0 ? epsilon * (start > 0 ? lesser(start, extent) : extent)
                               : EXACT * radius_of(world);
    CopySearch search = search_for(world, figure, FOR_A_VERDICT);
    search.keeps_towers = epsilon == 0;
    return !has_collapsed(world) && seek_copy(&search, reach) <= reach;
}

double figure_miss(const Evidence *evidence, const Point *figure) {
    CopySearch search = search_for(evidence->world, figure, FOR_A_MISS);
    return has_collapsed(evidence->world)
               ? NAN
               : least_reach(seek_copy, &search, radius_of(evidence->world));
}

void figure_sketch(const Evidence *evidence, const Point *figure, Sketch *sketch) {
    const World *world = evidence->world;
    if (has_collapsed(world)) {
        return;
    }
    CopySearch search = search_for(world, figure, FOR_A_PICTURE);
    sketch->targets = search.copy = allocate(world->count, sizeof(Point));
    least_reach(seek_copy, &search, radius_of(world));
    sketch->target_count = world->count;
}
