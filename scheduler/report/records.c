#include "scheduler/report/records.h"

#include "common/memory.h"
#include "scheduler/report/json_text.h"
#include "scheduler/report/shape.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/world/obstacle.h"
#include "scheduler/world/script.h"

json_t *start_record(const Scenario *scenario) {
    json_t *record = json_pack("{ss si}", "type", "start", "format", TRACE_FORMAT);
    scenario_to_json(scenario, "positions", record);
    return record;
}

json_t *robots_where(const World *world, bool (*holds)(const Robot *robot)) {
    json_t *list = json_array();
    for (size_t i = 0; i < world->count; i++) {
        if (holds(&world->robots[i])) {
            json_array_append_new(list, size_to_json(i));
        }
    }
    return list;
}

static void set_unless_empty(json_t *record, const char *key, json_t *list) {
    if (json_array_size(list) > 0) {
        json_object_set(record, key, list);
    }
    json_decref(list);
}

static bool is_lost(const Robot *robot) { return robot->lost; }
static bool was_waited_for(const Robot *robot) { return robot->waited_for; }

static json_t *faults_to_json(const World *world) {
    json_t *faults = json_array();
    for (size_t i = 0; i < world->step_count; i++) {
        const ScriptEntry *entry = &world->script[i];
        if (!entry->active && !entry->undoing) {
            continue;
        }
        json_t *robots = json_array();
        for (size_t j = 0; j < entry_size(world, entry); j++) {
            json_array_append_new(robots, size_to_json(entry_robot(entry, j)));
        }
        const Action *action = entry->step.action;
        json_array_append_new(faults, json_pack("{ss so}", "action",
                                                entry->undoing ? action->undo_name : action->name,
                                                "robots", robots));
    }
    return faults;
}

static void print_fault(FILE *file, const char *what, json_t *list) {
    size_t count = json_array_size(list);
    size_t *robots = allocate(count, sizeof *robots);
    for (size_t i = 0; i < count; i++) {
        robots[i] = (size_t)json_integer_value(json_array_get(list, i));
    }
    if (count > 0) {
        fprintf(file, "%s%s %s", ftell(file) > 0 ? "; " : "", what,
                robot_names(robots, count).text);
    }
    free(robots);
}

char *faults_text(const World *world) {
    char *text = NULL;
    size_t size = 0;
    FILE *file = required(open_memstream(&text, &size));
    json_t *faults = faults_to_json(world);
    json_array_append_new(
        faults, json_pack("{ss so}", "action", "lost", "robots", robots_where(world, is_lost)));
    json_array_append_new(faults, json_pack("{ss so}", "action", "waited for", "robots",
                                            robots_where(world, was_waited_for)));
    for (size_t i = 0; i < json_array_size(faults); i++) {
        json_t *fault = json_array_get(faults, i);
        print_fault(file, json_member_text(fault, "action"), json_object_get(fault, "robots"));
    }
    json_decref(faults);
    return required(fclose(file) == 0 ? text : NULL);
}

static json_t *live_steps(const World *world) {
    json_t *live = json_array();
    for (size_t i = 0; i < world->step_count; i++) {
        if (world->script[i].live && world->script[i].added_in == world->round) {
            json_array_append_new(live, step_to_json(&world->script[i].step));
        }
    }
    return live;
}

json_t *round_record(const World *world) {
    json_t *destinations = json_array();
    for (size_t i = 0; i < world->count; i++) {
        json_array_append_new(destinations, world->robots[i].answered
                                                ? point_to_json(world_shown_destination(world, i))
                                                : json_null());
    }
    json_t *record = json_pack(
        "{ss so so so so so}", "type", "round", "round", size_to_json(world->round), "crashed",
        robots_where(world, robot_is_down), "positions", points_to_json(world->shown, world->count),
        "destinations", destinations, "suppressed", robots_where(world, robot_is_suppressed));
    set_unless_empty(record, "faults", faults_to_json(world));
    set_unless_empty(record, "live", live_steps(world));
    set_unless_empty(record, "lost", robots_where(world, is_lost));
    set_unless_empty(record, "waited_for", robots_where(world, was_waited_for));
    if (!point_equal(world->origin, (Point){0, 0})) {
        json_object_set_new(record, "relative", points_to_json(world->positions, world->count));
    }
    return record;
}

static json_t *flagged(const bool *flags, size_t count) {
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        if (flags[i]) {
            json_array_append_new(list, size_to_json(i));
        }
    }
    return list;
}

json_t *end_record(const Run *run) {
    const World *world = run->world;
    const Progress *progress = &run->progress;
    const Verdict *verdict = &progress->verdict;
    json_t *record =
        json_pack("{ss ss so}", "type", "end", "outcome", OUTCOME_NAMES[progress->outcome],
                  "rounds", size_to_json(progress->last_moving_round));
    if (progress->outcome != OUTCOME_FORMED) {
        json_object_set_new(record, "reason", text_to_json(progress->reason));
        if (progress->cause) {
            json_object_set_new(record, "cause", json_string(progress->cause));
        }
    } else if (verdict->formed) {
        bool point = verdict->shape == SHAPE_POINT;
        shape_to_json(point ? &(Conic){.frame.origin = world->shown[0]} : &verdict->conic,
                      point ? (Point){0, 0} : world->origin, record);
        json_object_set_new(record, "max_distance", real_to_json(verdict->distance));
    }
    json_object_set_new(record, "travelled", real_to_json(world->travelled));
    set_unless_empty(record, "lost", flagged(run->ever_lost, world->count));
    set_unless_empty(record, "waited_for", flagged(run->ever_waited_for, world->count));
    if (world->scenario->expect.given) {
        json_object_set_new(record, "as_expected", json_boolean(run_passed(run)));
    }
    return record;
}
