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
    if (step->every) {
        json_object_set_new(json, "every", size_to_json(step->every));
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

static void schedule_to_json(const Model *model, json_t *object) {
    json_object_set_new(object, "schedule", json_string(model->schedule->name));
    if (model->schedule->wakes == WAKES_ANY && !model->repeat_from) {
        json_object_set_new(object, "activation", json_real(model->activation));
    }
    if (model->schedule->wakes != WAKES_ALL && !model->repeat_from) {
        json_object_set_new(object, "max_idle", size_to_json(model->max_idle));
    }
    if (model->turn_count) {
        json_t *turns = json_array();
        for (size_t i = 0; i < model->turn_count; i++) {
            json_array_append_new(turns,
                                  robots_to_json(model->turns[i].robots, model->turns[i].count));
        }
        json_object_set_new(object, "turns", turns);
    }
    if (model->repeat_from) {
        json_object_set_new(object, "repeat_from", size_to_json(model->repeat_from));
    }
}

static void abilities_to_json(const Setup *setup, json_t *object) {
    const Model *model = &setup->model;
    if (model->delta > 0) {
        json_object_set_new(object, "delta", json_real(model->delta));
        json_object_set_new(object, "stop", json_string(STOP_NAMES[model->stop]));
    }
    if (model->visibility > 0) {
        json_object_set_new(object, "visibility", json_real(model->visibility));
    }
    json_object_set_new(object, "opaque", json_boolean(model->opaque));
    json_object_set_new(object, "multiplicity",
                        json_string(MULTIPLICITY_NAMES[model->multiplicity]));
    if (model->colours) {
        json_t *lights = json_array();
        for (size_t i = 0; i < setup->count; i++) {
            json_array_append_new(lights, json_integer(setup->lights[i]));
        }
        json_object_set_new(object, "lights", size_to_json(model->colours));
        json_object_set_new(object, "sees_lights",
                            json_string(SEEN_LIGHTS_NAMES[model->sees_lights]));
        json_object_set_new(object, "start_lights", lights);
    }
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
    if (scenario->goal->takes_epsilon) {
        json_object_set_new(object, "epsilon", json_real(scenario->epsilon));
    }
    schedule_to_json(&scenario->setup.model, object);
    abilities_to_json(&scenario->setup, object);
    json_t *script = json_array();
    for (size_t i = 0; i < scenario->setup.step_count; i++) {
        json_array_append_new(script, step_to_json(&scenario->setup.script[i]));
    }
    json_object_set_new(object, "script", script);
    if (scenario->expect.given) {
        json_object_set_new(object, "expect", expectation_to_json(&scenario->expect));
    }
}
