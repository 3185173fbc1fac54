#include "scheduler/scenario/draw.h"

#include "common/geometry/pattern.h"
#include "common/memory.h"
#include "scheduler/world/action.h"
#include "scheduler/world/obstacle.h"
#include "scheduler/world/random.h"

enum { CLUSTERS = 3, MOST_DRAWS = 2000 };
static const double REACH = 10;

static Point uniform(size_t seed, size_t robot, size_t count) {
    (void)count;
    Random random = random_for(seed, 0, robot, FOR_POSITION);
    return point_scale(random_in_square(&random), REACH);
}

static Point clustered(size_t seed, size_t robot, size_t count) {
    (void)count;
    Random own = random_for(seed, 0, robot, FOR_POSITION);
    Random cluster = random_for(seed, 1, random_below(&own, CLUSTERS), FOR_POSITION);
    Point centre = point_scale(random_in_square(&cluster), REACH);
    double width = 0.05 + random_fraction(&cluster);
    return point_add(centre, point_scale(random_gaussian(&own), width));
}

static Point mirrored(size_t seed, size_t robot, size_t count) {
    Point point = uniform(seed, robot / 2, count);
    if (robot % 2 == 0 && robot + 1 == count) {
        return (Point){0, point.y};
    }
    return (Point){robot % 2 ? -point.x : point.x, point.y};
}

static Point grid(size_t seed, size_t robot, size_t count) {
    (void)seed;
    size_t columns = (size_t)ceil(sqrt((double)count));
    size_t row = robot / columns;
    return (Point){(double)(robot % columns), (double)row};
}

static Point ring(size_t seed, size_t robot, size_t count) {
    (void)seed;
    return point_scale(point_at_angle(TAU * (double)robot / (double)count), REACH);
}

const Layout LAYOUTS[] = {{"uniform", uniform}, {"clustered", clustered}, {"mirrored", mirrored},
                          {"grid", grid},       {"ring", ring},           {NULL, NULL}};

// A robot that the script crashes by name should be alive until then.
static size_t eligible_robots(const Scenario *scenario, size_t *pool, Scratch scratch) {
    bool *spoken_for = scratch_take(&scratch, scenario->count, sizeof *spoken_for);
    for (size_t i = 0; i < scenario->count; i++) {
        spoken_for[i] = false;
    }
    for (size_t i = 0; i < scenario->step_count; i++) {
        const Step *step = &scenario->script[i];
        for (size_t j = 0; step->action->undo && j < step->robots.count; j++) {
            spoken_for[step->robots.robots[j]] = true;
        }
    }
    size_t count = 0;
    for (size_t i = 0; i < scenario->count; i++) {
        pool[count] = i;
        count += !spoken_for[i];
    }
    return count;
}

// 2 for a set within the paper's model, 1 for one that has a pattern all the same, else 0.
static int merit_of(const Scenario *scenario, const Symmetry *symmetry, const RobotList *set,
                    Scratch scratch) {
    Point corners[MAX_FAULTS];
    for (size_t i = 0; i < set->count; i++) {
        corners[i] = scenario->positions[set->robots[i]];
    }
    size_t found[3];
    if (obstacle_among(corners, set->count, scenario->faults, scratch).kind != OBSTACLE_NONE ||
        mirror_blocks(symmetry, corners, set->count, scenario->faults, scratch)) {
        return 0;
    }
    return point_inside_others(corners, set->count, found) ||
                   three_in_a_row(corners, set->count, 1e-9, found)
               ? 1
               : 2;
}

static void draw_crashed(Scenario *scenario, Scratch scratch) {
    size_t *pool = scratch_take(&scratch, scenario->count, sizeof *pool);
    size_t size = eligible_robots(scenario, pool, scratch);
    RobotList trial = {pool, scenario->faults < size ? scenario->faults : size};
    Symmetry symmetry = scenario_symmetry(scenario, scratch);
    Random random = random_for(scenario->seed, 0, 0, FOR_CRASHES);
    int best = -1;
    for (size_t draws = 0; draws < MOST_DRAWS && best < 2; draws++) {
        random_choose(&random, pool, size, trial.count);
        int merit =
            scenario->crashes == CRASHES_ANY ? 2 : merit_of(scenario, &symmetry, &trial, scratch);
        if (merit > best) {
            best = merit;
            free(scenario->crashed.robots);
            scenario->crashed = robot_list_copy(&trial);
        }
    }
    robot_list_sort(&scenario->crashed);
}

void scenario_draw(Scenario *scenario, Scratch scratch) {
    for (size_t i = 0; scenario->layout && i < scenario->count; i++) {
        scenario->positions[i] = scenario->layout->place(scenario->seed, i, scenario->count);
    }
    if (scenario->crashes != CRASHES_GIVEN) {
        draw_crashed(scenario, scratch);
    }
}
