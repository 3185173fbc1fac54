#include "scheduler/trace/records.h"

#include "common/memory.h"
#include "scheduler/output/json_text.h"
#include "scheduler/run/expectation.h"
#include "scheduler/run/ruling_json.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/trace/shape.h"
#include "scheduler/world/script.h"

static json_t *lineup_to_json(const Lineup *lineup) {
    json_t *names = json_array();
    for (size_t i = 0; i < lineup->count; i++) {
        json_array_append_new(names, json_string(lineup_name(lineup, i)));
    }
    return names;
}

json_t *start_record(const Run *run) {
    json_t *record = json_pack("{ss si}", "type", "start", "format", TRACE_FORMAT);
    const char *common = lineup_common_name(&run->lineup);
    scenario_to_json(run->scenario, "positions", record);
    json_object_set_new(record, "algorithm", json_string(common ? common : "mixed"));
    if (!common) {
        json_object_set_new(record, "algorithms", lineup_to_json(&run->lineup));
    }
    if (run->progress.rulings) {
        json_object_set_new(record, "judge", ruling_to_json(&run->progress.rulings->start));
    }
    return record;
}

json_t *robots_where(const World *world, bool (*holds)(const RobotState *robot)) {
    RobotList list = world_robots_where(world, holds);
    json_t *json = robots_to_json(list.robots, list.count);
    free(list.robots);
    return json;
}

static void set_unless_empty(json_t *record, const char *key, json_t *list) {
    if (json_array_size(list) > 0) {
        json_object_set(record, key, list);
    }
    json_decref(list);
}

static bool was_waited_for(const RobotState *robot) { return robot->waited_for; }

static void add_fault(json_t *faults, const char *action, json_t *robots) {
    json_array_append_new(faults, json_pack("{ss so}", "action", action, "robots", robots));
}

static json_t *faults_to_json(const World *world) {
    json_t *faults = json_array();
    for (size_t i = 0; i < world->step_count; i++) {
        const ScriptEntry *entry = &world->script[i];
        if (entry->released.count > 0) {
            add_fault(faults, entry->step.action->release_name,
                      robots_to_json(entry->released.robots, entry->released.count));
        } else if (entry->active) {
            json_t *robots = json_array();
            for (size_t j = 0; j < entry_size(world, entry); j++) {
                json_array_append_new(robots, size_to_json(entry_robot(entry, j)));
            }
            add_fault(faults, entry->step.action->name, robots);
        }
    }
    return faults;
}

static void print_fault(FILE *file, const json_t *fault) {
    const json_t *robots = json_object_get(fault, "robots");
    RobotList list = {0};
    for (size_t i = 0; i < json_array_size(robots); i++) {
        robot_list_add(&list, (size_t)json_integer_value(json_array_get(robots, i)));
    }
    if (list.count > 0) {
        fprintf(file, "%s%s %s", ftell(file) > 0 ? "; " : "", json_member_text(fault, "action"),
                robot_names(list.robots, list.count).text);
    }
    free(list.robots);
}

char *faults_text(const World *world) {
    Draft draft;
    FILE *file = draft_open(&draft);
    json_t *faults = faults_to_json(world);
    add_fault(faults, "lost", robots_where(world, robot_is_lost));
    add_fault(faults, "waited for", robots_where(world, was_waited_for));
    for (size_t i = 0; i < json_array_size(faults); i++) {
        print_fault(file, json_array_get(faults, i));
    }
    json_decref(faults);
    return draft_close(&draft);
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

// Each gives what one list of a round's record holds for a robot.
typedef json_t *ItemFunction(const World *world, size_t robot);

static json_t *destination_of(const World *world, size_t robot) {
    return world->robots[robot].answered ? point_to_json(world_shown_destination(world, robot))
                                         : json_null();
}

static json_t *relative_destination_of(const World *world, size_t robot) {
    const RobotState *state = &world->robots[robot];
    return state->answered ? point_to_json(state->destination) : json_null();
}

static json_t *light_of(const World *world, size_t robot) {
    return json_integer(world->robots[robot].light);
}

static json_t *chosen_light_of(const World *world, size_t robot) {
    const RobotState *state = &world->robots[robot];
    return state->answered ? json_integer(state->cycle.light) : json_null();
}

static json_t *why_of(const World *world, size_t robot) {
    const Why *why = world_why(world, robot);
    return why ? json_string(why->text) : json_null();
}

static bool has_why(const World *world) {
    bool any = false;
    for (size_t i = 0; world->whys && i < world->count && !any; i++) {
        any = world_why(world, i) != NULL;
    }
    return any;
}

static json_t *list_of(const World *world, ItemFunction *item) {
    json_t *list = json_array();
    for (size_t i = 0; i < world->count; i++) {
        json_array_append_new(list, item(world, i));
    }
    return list;
}

static json_t *whose_turn(const World *world) {
    json_t *list = json_array();
    for (size_t i = 0; i < world->count; i++) {
        if (world->robots[i].turn_in == world->round) {
            json_array_append_new(list, size_to_json(i));
        }
    }
    return list;
}

json_t *round_record(const Run *run, const World *world) {
    const Lineup *lineup = &run->lineup;
    const Model *model = &world->setup->model;
    bool relative = !point_equal(world->origin, (Point){0, 0});
    json_t *record = json_pack(
        "{ss so so so so so}", "type", "round", "round", size_to_json(world->round), "crashed",
        robots_where(world, robot_is_down), "positions", points_to_json(world->shown, world->count),
        "destinations", list_of(world, destination_of), "suppressed",
        robots_where(world, robot_is_suppressed));
    if (model->schedule->wakes != WAKES_ALL) {
        json_object_set_new(record, "stepped", whose_turn(world));
    }
    if (model->colours) {
        json_object_set_new(record, "lights", list_of(world, light_of));
        json_object_set_new(record, "chosen_lights", list_of(world, chosen_light_of));
    }
    if (has_why(world)) {
        json_object_set_new(record, "why", list_of(world, why_of));
    }
    set_unless_empty(record, "faults", faults_to_json(world));
    set_unless_empty(record, "live", live_steps(world));
    set_unless_empty(record, "lost", robots_where(world, robot_is_lost));
    set_unless_empty(record, "waited_for", robots_where(world, was_waited_for));
    set_unless_empty(record, "kept_apart", robots_where(world, robot_is_kept_apart));
    if (run->progress.rulings) {
        json_object_set_new(record, "judge", ruling_to_json(&run->progress.rulings->last));
    }
    if (run->progress.unconfirmed) {
        json_object_set_new(record, "unconfirmed", json_true());
    }
    if (lineup->changed) {
        json_object_set_new(record, "algorithms", lineup_to_json(lineup));
    }
    if (relative) {
        json_object_set_new(record, "relative", points_to_json(world->positions, world->count));
    }
    if (relative && (!model_is_papers(model) || world->setup->meeting == MEET_TO_ROUNDING)) {
        json_object_set_new(record, "relative_destinations",
                            list_of(world, relative_destination_of));
    }
    return record;
}

static json_t *unmet_to_json(const Run *run) {
    Notes unmet = {0};
    run_list_unmet(run, &unmet);
    json_t *list = json_array();
    for (size_t i = 0; i < unmet.count; i++) {
        json_array_append_new(list, json_string(unmet.lines[i]));
    }
    notes_free(&unmet);
    return list;
}

static void set_miss(json_t *record, const Run *run) {
    Evidence evidence = progress_evidence(&run->progress, run->world);
    double miss = problem_miss(&evidence);
    if (isfinite(miss)) {
        json_object_set_new(record, "miss", json_real(miss));
    }
}

json_t *end_record(const Run *run) {
    const World *world = run->world;
    const Progress *progress = &run->progress;
    const Outline *outline = &progress->judged.outline;
    json_t *record =
        json_pack("{ss ss so}", "type", "end", "outcome", OUTCOME_NAMES[progress->outcome],
                  "rounds", size_to_json(progress->last_moving_round));
    if (progress->outcome != OUTCOME_FORMED) {
        json_object_set_new(record, "reason", text_to_json(progress->judged.reason));
        if (progress->judged.cause) {
            json_object_set_new(record, "cause",
                                json_string(CAUSES[progress->judged.cause].in_run));
            set_miss(record, run);
        }
    } else if (outline->present) {
        bool point = outline->conic.shape == SHAPE_POINT && outline->robot < world->count;
        shape_to_json(point ? &(Conic){.frame.origin = world->shown[outline->robot]}
                            : &outline->conic,
                      point ? (Point){0, 0} : world->origin, record);
        json_object_set_new(record, "max_distance", real_to_json(outline->distance));
    }
    json_object_set_new(record, "epochs", size_to_json(progress->last_moving_epoch));
    json_object_set_new(record, "goal", json_string(run->scenario->goal->name));
    json_object_set_new(record, "travelled", real_to_json(world->travelled));
    Measures measures = progress_measures(progress);
    if (measures.count > 0) {
        json_object_set_new(record, "measures", measures_to_json(&measures));
    }
    if (progress->rulings) {
        json_object_set_new(record, "judged", json_true());
    }
    set_unless_empty(record, "lost", robots_to_json(run->lost.robots, run->lost.count));
    set_unless_empty(record, "waited_for",
                     robots_to_json(run->waited_for.robots, run->waited_for.count));
    if (run->scenario->expect.given) {
        json_t *unmet = unmet_to_json(run);
        json_object_set_new(record, "as_expected", json_boolean(json_array_size(unmet) == 0));
        set_unless_empty(record, "unmet", unmet);
    }
    return record;
}
