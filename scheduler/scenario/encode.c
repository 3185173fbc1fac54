#include "scheduler/scenario/encode.h"

#include "scheduler/world/action/action.h"

json_t *point_to_json(Point point) {
    json_t *pair = json_array();
    json_array_append_new(pair, json_real(point.x));
    json_array_append_new(pair, json_real(point.y));
    return pair;
}

json_t *points_to_json(const Point *points, size_t count) {
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        json_array_append_new(list, point_to_json(points[i]));
    }
    return list;
}

json_t *robots_to_json(const size_t *robots, size_t count) {
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        json_array_append_new(list, size_to_json(robots[i]));
    }
    return list;
}

json_t *step_to_json(const Step *step) {
    const Action *action = step->action;
    json_t *json = json_pack("{so}", "round", size_to_json(step->round));
    if (step->until) {
        json_object_set_new(
            json, "until", step->until == FOREVER ? json_string("end") : size_to_json(step->until));
    }
    json_object_set_new(json, "action", json_string(action->name));
    if (step->random) {
        json_object_set_new(json, "random", size_to_json(step->random));
    } else {
        json_object_set_new(json, "robots",
                            step->all ? json_string("all")
                                      : robots_to_json(step->robots.robots, step->robots.count));
    }
    if (step->redraw) {
        json_object_set_new(json, "redraw", json_true());
    }
    if (action->amount.key) {
        json_object_set_new(json, action->amount.key, json_real(step->amount));
    }
    if (action->takes_message) {
        json_object_set_new(json, "message", json_string(MESSAGE_NAMES[step->message]));
    }
    if (step->point_count) {
        json_object_set_new(json, step->relative ? "by" : "to",
                            points_to_json(step->points, step->point_count));
    }
    return json;
}

static json_t *expectation_to_json(const Expectation *expect) {
    json_t *json = json_pack("{ss}", "outcome", OUTCOME_NAMES[expect->outcome]);
    if (expect->shape != SHAPE_COUNT) {
        json_object_set_new(json, "shape", json_string(SHAPE_NAMES[expect->shape]));
    }
    if (expect->rounds != FOREVER) {
        json_object_set_new(json, "rounds", size_to_json(expect->rounds));
    }
    if (expect->lost != FOREVER) {
        json_object_set_new(json, "lost", size_to_json(expect->lost));
    }
    return json;
}

void scenario_to_json(const Scenario *scenario, const char *positions_key, json_t *object) {
    if (scenario->name) {
        json_object_set_new(object, "name", json_string(scenario->name));
    }
    json_object_set_new(object, "faults", size_to_json(scenario->setup.faults));
    json_object_set_new(object, "seed", size_to_json(scenario->setup.seed));
    json_object_set_new(object, positions_key,
                        points_to_json(scenario->setup.positions, scenario->setup.count));
    json_object_set_new(
        object, "crashed",
        robots_to_json(scenario->setup.crashed.robots, scenario->setup.crashed.count));
    json_object_set_new(object, "max_rounds", size_to_json(scenario->max_rounds));
    json_object_set_new(object, "frames", json_string(FRAME_NAMES[scenario->setup.frames]));
    json_object_set_new(object, "algorithm", json_string(scenario->algorithm->name));
    json_object_set_new(object, "goal", json_string(scenario->goal->name));
    json_t *script = json_array();
    for (size_t i = 0; i < scenario->setup.step_count; i++) {
        json_array_append_new(script, step_to_json(&scenario->setup.script[i]));
    }
    json_object_set_new(object, "script", script);
    if (scenario->expect.given) {
        json_object_set_new(object, "expect", expectation_to_json(&scenario->expect));
    }
}
