#include "scheduler/scenario/draw.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/world/action/action.h"
#include "scheduler/world/random.h"

enum { CLUSTERS = 3, MOST_DRAWS = 2000 };
static const double REACH = 10;

static Point uniform(uint64_t seed, size_t robot, size_t count) {
    (void)count;
    Random random = random_for(seed, 0, robot, FOR_POSITION);
    return point_scale(random_in_square(&random), REACH);
}

static Point clustered(uint64_t seed, size_t robot, size_t count) {
    (void)count;
    Random own = random_for(seed, 0, robot, FOR_POSITION);
    Random cluster = random_for(seed, 1, random_below(&own, CLUSTERS), FOR_POSITION);
    Point centre = point_scale(random_in_square(&cluster), REACH);
    double width = 0.05 + random_fraction(&cluster);
    return point_add(centre, point_scale(random_gaussian(&own), width));
}

static Point mirrored(uint64_t seed, size_t robot, size_t count) {
    Point point = uniform(seed, robot / 2, count);
    if (robot % 2 == 0 && robot + 1 == count) {
        return (Point){0, point.y};
    }
    return (Point){robot % 2 ? -point.x : point.x, point.y};
}

static Point grid(uint64_t seed, size_t robot, size_t count) {
    (void)seed;
    size_t columns = (size_t)ceil(sqrt((double)count));
    size_t row = robot / columns;
    return (Point){(double)(robot % columns), (double)row};
}

static Point ring(uint64_t seed, size_t robot, size_t count) {
    (void)seed;
    return point_scale(point_at_angle(TAU * (double)robot / (double)count), REACH);
}

// Both factors have so few bits that every point is exactly on the line.
static Point line(uint64_t seed, size_t robot, size_t count) {
    Random shared = random_for(seed, 1, 0, FOR_POSITION);
    Point heading = point_at_angle(TAU * random_fraction(&shared));
    double along = round(uniform(seed, robot, count).x * 0x1p42) * 0x1p-42;
    return (Point){round(heading.x * 64) / 64 * along + 0, round(heading.y * 64) / 64 * along + 0};
}

// From 2 to n - 1 places, each of which is taken.
static Point towers(uint64_t seed, size_t robot, size_t count) {
    Random shared = random_for(seed, 1, 0, FOR_POSITION);
    Random own = random_for(seed, 2, robot, FOR_POSITION);
    size_t places = count > 2 ? 2 + random_below(&shared, count - 2) : 1;
    return uniform(seed, robot < places ? robot : random_below(&own, places), count);
}

// Each robot is in sight of an earlier one, and the third is out of sight of the first.
static void connected(Setup *setup) {
    double visibility = setup->model.visibility > 0 ? setup->model.visibility : REACH;
    double reach = lesser(visibility, MAX_COORDINATE / (double)setup->count);
    Point *points = setup->positions;
    points[0] = (Point){0, 0};
    for (size_t i = 1; i < setup->count; i++) {
        Random random = random_for(setup->seed, 0, i, FOR_POSITION);
        Point from = points[i < 3 ? i - 1 : random_below(&random, i)];
        do {
            double distance = reach * (0.3 + 0.69 * random_fraction(&random));
            Point heading = point_at_angle(TAU * random_fraction(&random));
            points[i] = point_add(from, point_scale(heading, distance));
        } while (i == 2 && point_length(points[i]) < 1.01 * reach);
    }
}

const Layout LAYOUTS[] = {{.name = "uniform", .place = uniform},
                          {.name = "clustered", .place = clustered},
                          {.name = "mirrored", .place = mirrored},
                          {.name = "grid", .place = grid},
                          {.name = "ring", .place = ring},
                          {.name = "line", .place = line},
                          {.name = "towers", .place = towers, .has_towers = true},
                          {.name = "connected", .place_all = connected, .is_connected = true},
                          {.name = NULL}};

// A robot that the script crashes by name should be alive until then.
static size_t eligible_robots(const Scenario *scenario, size_t *pool, Scratch scratch) {
    bool *spoken_for = scratch_take(&scratch, scenario->setup.count, sizeof *spoken_for);
    for (size_t i = 0; i < scenario->setup.count; i++) {
        spoken_for[i] = robot_list_has(&scenario->setup.byzantine, i);
    }
    for (size_t i = 0; i < scenario->setup.step_count; i++) {
        const Step *step = &scenario->setup.script[i];
        for (size_t j = 0; step->action->release && j < step->robots.count; j++) {
            spoken_for[step->robots.robots[j]] = true;
        }
    }
    size_t count = 0;
    for (size_t i = 0; i < scenario->setup.count; i++) {
        pool[count] = i;
        count += !spoken_for[i];
    }
    return count;
}

static void draw_crashed(Scenario *scenario, Scratch scratch) {
    Setup *setup = &scenario->setup;
    size_t *pool = scratch_take(&scratch, setup->count, sizeof *pool);
    size_t size = eligible_robots(scenario, pool, scratch);
    size_t liars = setup->byzantine.count;
    size_t wanted = setup->faults > liars ? setup->faults - liars : 0;
    RobotList trial = {pool, wanted < size ? wanted : size};
    bool choosy = scenario->crashes == CRASHES_CONVEX && scenario->goal->merit_of && trial.count;
    Symmetry symmetry = choosy ? setup_symmetry(setup, scratch) : (Symmetry){.order = 1};
    Random random = random_for(setup->seed, 0, 0, FOR_CRASHES);
    Merit best = MERIT_NONE;
    for (size_t draws = 0; draws < MOST_DRAWS && best < MERIT_FULL; draws++) {
        random_choose(&random, pool, size, trial.count);
        Merit merit =
            choosy ? scenario->goal->merit_of(setup, &symmetry, &trial, scratch) : MERIT_FULL;
        if (merit > best || draws == 0) {
            best = merit;
            free(setup->crashed.robots);
            setup->crashed = robot_list_copy(&trial);
        }
    }
    robot_list_sort(&setup->crashed);
}

void scenario_draw(Scenario *scenario, Scratch scratch) {
    Setup *setup = &scenario->setup;
    if (scenario->layout && scenario->layout->place_all) {
        scenario->layout->place_all(setup);
    }
    for (size_t i = 0; scenario->layout && scenario->layout->place && i < setup->count; i++) {
        setup->positions[i] = scenario->layout->place(setup->seed, i, setup->count);
    }
    for (size_t i = 0; scenario->any_lights && i < setup->count; i++) {
        Random random = random_for(setup->seed, 0, i, FOR_LIGHT);
        setup->lights[i] = (int32_t)random_below(&random, setup->model.colours);
    }
    if (scenario->crashes != CRASHES_GIVEN) {
        draw_crashed(scenario, scratch);
    }
}
