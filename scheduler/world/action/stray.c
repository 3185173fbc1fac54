// Robots that go, or are put, where the script says.
#include "scheduler/world/action/action.h"
#include "scheduler/world/random.h"

// The step's points in turn, one a round; with none, anywhere in the box around the start.
static Place aim(World *world, const Step *step, size_t robot, Point from) {
    if (step->point_count == 0) {
        Random random = random_for(world->setup->seed, world->round, robot, FOR_STRAY);
        Box box = world->start_box;
        double x = box.low.x + (box.high.x - box.low.x) * random_fraction(&random);
        Point position = {x, box.low.y + (box.high.y - box.low.y) * random_fraction(&random)};
        return (Place){position, world_to_global(world, position)};
    }
    Point given = step->points[(world->round - step->round) % step->point_count];
    Point position = step->relative ? point_add(from, given) : point_sub(given, world->origin);
    world->scripted_extent =
        greater(world->scripted_extent, point_distance(position, world->start_box.low));
    return (Place){position, step->relative ? world_to_global(world, position) : given};
}

static void lie(World *world, const Step *step, size_t robot) {
    RoundFaults *faults = &world->robots[robot].faults;
    Place place = aim(world, step, robot, faults->lying ? faults->lie : world->positions[robot]);
    faults->lying = true;
    faults->lie = place.position;
    faults->shown_lie = place.shown;
}

static void displace(World *world, const Step *step, size_t robot) {
    Place place = aim(world, step, robot, world->positions[robot]);
    world->displaced |= !point_equal(place.position, world->positions[robot]);
    world->positions[robot] = place.position;
    world->shown[robot] = place.shown;
}

const Action BYZANTINE_ACTION = {.name = "byzantine",
                                 .summary = "it goes elsewhere than it asked",
                                 .apply = lie,
                                 .takes_points = true};
const Action DISPLACE_ACTION = {.name = "displace",
                                .summary = "it is put elsewhere before the look",
                                .apply = displace,
                                .suits = robot_is_anyone,
                                .takes_points = true};
