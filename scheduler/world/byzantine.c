#include "scheduler/world/byzantine.h"

#include "common/geometry/hull.h"
#include "common/memory.h"
#include "scheduler/world/random.h"

static const double STRETCH = 3;

Point *byzantine_corners(const World *world, size_t *count) {
    Point *corners = allocate(3 * world->count, sizeof *corners);
    Point *start = corners + 2 * world->count;
    for (size_t i = 0; i < world->count; i++) {
        start[i] = point_sub(world->setup->positions[i], world->origin);
    }
    *count = hull_corners(start, world->count, corners);
    Point centre = points_centroid(corners, *count);
    for (size_t i = 0; i < *count; i++) {
        corners[i] = point_between(centre, corners[i], STRETCH);
    }
    return corners;
}

// Of a fan of triangles, one is drawn by its area.
static Point draw_within(const Point *corners, size_t count, Random random) {
    if (count == 2) {
        return point_between(corners[0], corners[1], random_fraction(&random));
    }
    size_t chosen = 2;
    double total = 0;
    for (size_t i = 2; i < count; i++) {
        double area = point_turn(corners[0], corners[i - 1], corners[i]);
        total += area;
        chosen = random_fraction(&random) * total < area ? i : chosen;
    }
    Point rim = point_between(corners[chosen - 1], corners[chosen], random_fraction(&random));
    return point_between(corners[0], rim, sqrt(random_fraction(&random)));
}

void byzantine_aim(World *world) {
    const RobotList *liars = &world->setup->byzantine;
    Point *corners = NULL;
    size_t count = 0;
    for (const size_t *liar = liars->robots; liar < liars->robots + liars->count; liar++) {
        RobotState *robot = &world->robots[*liar];
        if (robot->does & DOES_LOOK && !robot->faults.lying) {
            corners = corners ? corners : byzantine_corners(world, &count);
            robot->faults.lying = true;
            robot->faults.lie =
                draw_within(corners, count, random_from_key(world->round_key, *liar, FOR_STRAY));
            robot->faults.shown_lie = world_to_global(world, robot->faults.lie);
        }
    }
    free(corners);
}

World world_without_byzantine(const World *world) {
    World rest = *world;
    rest.positions = allocate(2 * world->count, sizeof(Point));
    rest.shown = rest.positions + world->count;
    rest.robots = allocate(world->count, sizeof(RobotState));
    rest.count = 0;
    for (size_t i = 0; i < world->count; i++) {
        rest.positions[rest.count] = world->positions[i];
        rest.shown[rest.count] = world->shown[i];
        rest.robots[rest.count] = world->robots[i];
        rest.count += !world->robots[i].byzantine;
    }
    return rest;
}

void world_without_byzantine_free(World *rest) {
    free(rest->positions);
    free(rest->robots);
}

size_t number_with_byzantine(const Setup *setup, size_t index) {
    for (size_t i = 0; i < setup->byzantine.count; i++) {
        index += setup->byzantine.robots[i] <= index;
    }
    return index;
}
