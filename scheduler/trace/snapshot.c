#include "scheduler/trace/snapshot.h"

#include "scheduler/run/ruling_json.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/trace/records.h"
#include "scheduler/world/script.h"

#include <string.h>

// What the script did to a robot is left out, since the script says it.
static const char ROBOT_FORMAT[] = "[[FF] [FF] [FF] [FF] iii bbb IIII]";

static json_t *robot_to_json(const World *world, size_t index) {
    const RobotState *robot = &world->robots[index];
    const Cycle *cycle = &robot->cycle;
    return json_pack("[oooo iii bbb oooo]", point_to_json(world->positions[index]),
                     point_to_json(world->shown[index]), point_to_json(robot->destination),
                     point_to_json(cycle->end), robot->light, cycle->light, cycle->phase,
                     cycle->moving, robot->keeps_light, robot->lost, size_to_json(cycle->looked_in),
                     size_to_json(robot->turn_in), size_to_json(robot->stayed_in),
                     size_to_json(robot->finished_in));
}

json_t *snapshot_of(const Run *run) {
    const World *world = run->world;
    json_t *live = json_array();
    for (size_t i = 0; i < world->step_count; i++) {
        if (world->script[i].live) {
            json_array_append_new(live, step_to_json(&world->script[i].step));
        }
    }
    json_t *robots = json_array();
    for (size_t i = 0; i < world->count; i++) {
        json_array_append_new(robots, robot_to_json(world, i));
    }
    json_t *looks = json_array();
    for (size_t i = 0; i < world->count * world->setup->model.bound; i++) {
        json_array_append_new(looks, size_to_json(world->looks[i]));
    }
    return json_pack("{so so so so so so so so so so so sb so*}", "start", start_record(run),
                     "live", live, "round", size_to_json(world->round), "round_limit",
                     size_to_json(run->progress.round_limit), "epoch", size_to_json(world->epoch),
                     "epoch_began_in", size_to_json(world->epoch_began_in), "moved_in",
                     size_to_json(world->moved_in), "recoloured_in",
                     size_to_json(world->recoloured_in), "lost",
                     robots_to_json(run->lost.robots, run->lost.count), "robots", robots, "looks",
                     looks, "unconfirmed", run->progress.unconfirmed, "judge",
                     run->progress.rulings ? ruling_to_json(&run->progress.rulings->last) : NULL);
}

// Who has crashed, and whom the steps drew, follows from the script alone.
static void apply_script_until(World *world, size_t round) {
    while (world->round < round) {
        size_t next = script_next_event(world);
        world->round = next < round ? next : round;
        for (size_t i = 0; i < world->count; i++) {
            world->robots[i].faults = (RoundFaults){0};
        }
        world->scripted = false;
        script_apply(world, NULL, NULL);
    }
}

static bool is_in_reach(Point point) { return fabs(point.x) + fabs(point.y) < 1e150; }

static bool restore_robot(World *world, size_t index, json_t *row) {
    RobotState *robot = &world->robots[index];
    Point *at = &world->positions[index];
    Point *shown = &world->shown[index];
    Point *aim = &robot->destination;
    Point *end = &robot->cycle.end;
    int phase = 0;
    int flags[3];
    json_int_t rounds[4];
    if (json_unpack(row, ROBOT_FORMAT, &at->x, &at->y, &shown->x, &shown->y, &aim->x, &aim->y,
                    &end->x, &end->y, &robot->light, &robot->cycle.light, &phase, &flags[0],
                    &flags[1], &flags[2], &rounds[0], &rounds[1], &rounds[2], &rounds[3]) != 0) {
        return false;
    }
    world->before[index] = world->departed[index] = *at;
    robot->cycle.phase = (uint8_t)phase;
    robot->cycle.moving = flags[0];
    robot->keeps_light = flags[1];
    robot->lost = flags[2];
    robot->cycle.looked_in = (size_t)rounds[0];
    robot->turn_in = (size_t)rounds[1];
    robot->stayed_in = (size_t)rounds[2];
    robot->finished_in = (size_t)rounds[3];
    return robot->cycle.phase < strlen((const char *)world->setup->model.schedule->phases) &&
           is_in_reach(*at) && is_in_reach(*shown) && is_in_reach(*aim) && is_in_reach(*end);
}

static size_t count_in(const json_t *snapshot, const char *key) {
    return (size_t)json_integer_value(json_object_get(snapshot, key));
}

bool snapshot_open(Playback *playback, const char *name, json_t *snapshot, Error *error) {
    if (!playback_open_record(playback, name, json_object_get(snapshot, "start"), error) ||
        !playback_add_steps(playback, json_object_get(snapshot, "live"), error) ||
        !playback_read_ruling(playback, snapshot, error)) {
        return false;
    }
    Run *run = &playback->run;
    World *world = run->world;
    const json_t *robots = json_object_get(snapshot, "robots");
    const json_t *lost = json_object_get(snapshot, "lost");
    bool ok = count_in(snapshot, "round") < FOREVER;
    apply_script_until(world, ok ? count_in(snapshot, "round") : 0);
    for (size_t i = 0; ok && i < world->count; i++) {
        ok = restore_robot(world, i, json_array_get(robots, i));
    }
    for (size_t i = 0; ok && i < json_array_size(lost); i++) {
        robot_list_add(&run->lost, (size_t)json_integer_value(json_array_get(lost, i)));
    }
    for (size_t i = 0; i < world->count * world->setup->model.bound; i++) {
        world->looks[i] =
            (uint32_t)json_integer_value(json_array_get(json_object_get(snapshot, "looks"), i));
    }
    world->epoch = count_in(snapshot, "epoch");
    world->epoch_began_in = count_in(snapshot, "epoch_began_in");
    world->moved_in = count_in(snapshot, "moved_in");
    world->recoloured_in = count_in(snapshot, "recoloured_in");
    run->progress.round_limit = count_in(snapshot, "round_limit");
    if (ok && run->progress.rulings) {
        progress_take_ruling(&run->progress, world, &playback->ruling);
    }
    if (ok && world->round > 0) {
        run_review_round(run, json_is_true(json_object_get(snapshot, "unconfirmed")));
    }
    return ok || bad_input(error, "%s: its snapshot is not one that this release reads", name);
}
