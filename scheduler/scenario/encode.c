#include "scheduler/scenario/encode.h"

#include "scheduler/scenario/keys.h"
#include "scheduler/world/action/action.h"

#include <string.h>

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
    return json_pack("{ss ss* ss* so* so*}", "outcome", OUTCOME_NAMES[expect->outcome], "cause",
                     CAUSES[expect->cause].in_run, "shape", SHAPE_NAMES[expect->shape], "rounds",
                     expect->rounds == FOREVER ? NULL : size_to_json(expect->rounds), "lost",
                     expect->lost == FOREVER ? NULL : size_to_json(expect->lost));
}

// NULL if there are none. Shrinking may have left a group empty.
static json_t *groups_to_json(const Setup *setup) {
    json_t *groups = NULL;
    for (size_t i = 0; i < setup->group_count; i++) {
        const Group *group = &setup->groups[i];
        if (group->robots.count > 0) {
            groups = groups ? groups : json_object();
            json_object_set_new(groups, group->name.text,
                                robots_to_json(group->robots.robots, group->robots.count));
        }
    }
    return groups;
}

static void add_assumptions(const Setup *setup, json_t *values) {
    const char *words[2];
    size_t count = agreement_words(setup->model.agree, words);
    if (count > 0) {
        json_object_set_new(values, "agree",
                            json_pack("[ss*]", words[0], count > 1 ? words[1] : NULL));
    }
    if (setup->byzantine.count > 0) {
        json_object_set_new(values, "byzantine",
                            robots_to_json(setup->byzantine.robots, setup->byzantine.count));
    }
}

// The values of the keys that have code of their own. Those that a scenario lacks are left out.
static json_t *own_values(const Scenario *scenario) {
    const Setup *setup = &scenario->setup;
    const Model *model = &setup->model;
    json_t *turns = model->turn_count ? json_array() : NULL;
    for (size_t i = 0; i < model->turn_count; i++) {
        json_array_append_new(turns, robots_to_json(model->turns[i].robots, model->turns[i].count));
    }
    json_t *lights = model->colours ? json_array() : NULL;
    for (size_t i = 0; model->colours && i < setup->count; i++) {
        json_array_append_new(lights, json_integer(setup->lights[i]));
    }
    json_t *script = json_array();
    for (size_t i = 0; i < setup->step_count; i++) {
        json_array_append_new(script, step_to_json(&setup->script[i]));
    }
    json_t *always = scenario->always ? json_array() : NULL;
    for (unsigned left = scenario->always; left; left &= left - 1) {
        json_array_append_new(always, json_string(INVARIANTS[__builtin_ctz(left)]->name));
    }
    return json_pack("{so* so so so so so ss ss ss so* ss so* so* so* so* so so*}", "name",
                     json_string(scenario->name), "faults", size_to_json(setup->faults), "seed",
                     size_to_json(setup->seed), "robots",
                     points_to_json(setup->positions, setup->count), "crashed",
                     robots_to_json(setup->crashed.robots, setup->crashed.count), "max_rounds",
                     size_to_json(scenario->max_rounds), "frames", FRAME_NAMES[setup->frames],
                     "algorithm", scenario->algorithm->name, "goal", scenario->goal->name, "always",
                     always, "schedule", model->schedule->name, "turns", turns, "repeat_from",
                     model->repeat_from ? size_to_json(model->repeat_from) : NULL, "start_lights",
                     lights, "groups", groups_to_json(setup), "script", script, "expect",
                     scenario->expect.given ? expectation_to_json(&scenario->expect) : NULL);
}

static json_t *number_to_json(const KeyRow *key, double number) {
    if (number == 0 && key->usual == 0 && !key->writes_zero) {
        return NULL;
    }
    if (key->kind != KEY_WHOLE) {
        return key->kind == KEY_REAL ? json_real(number) : json_boolean(number != 0);
    }
    return key->words ? json_string(key->words[(size_t)number]) : size_to_json((uint64_t)number);
}

void scenario_to_json(const Scenario *scenario, const char *positions_key, json_t *object) {
    json_t *own = own_values(scenario);
    add_assumptions(&scenario->setup, own);
    for (const KeyRow *row = key_table(); row->name; row++) {
        const KeyRow *key = key_in_force(scenario, row);
        json_t *value = json_incref(json_object_get(own, row->name));
        if (key && key->kind == KEY_POINTS) {
            value = points_to_json(scenario->settings.points, scenario->settings.point_count);
        } else if (key && key->kind != KEY_OWN && !(key->idle && key->idle(&scenario->setup))) {
            value = number_to_json(key, key_number(scenario, key));
        }
        if (value) {
            json_object_set_new(object, strcmp(row->name, "robots") ? row->name : positions_key,
                                value);
        }
    }
    json_decref(own);
}
