#include "scheduler/scenario/decode_step.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/input/fields.h"
#include "scheduler/scenario/groups.h"
#include "scheduler/scenario/names.h"
#include "scheduler/scenario/scenario.h"
#include "scheduler/world/action/action.h"

#include <string.h>

static const NameList KEYS = {{"round", "until", "every", "action", "robot", "robots", "group",
                               "random", "redraw", "message", "to", "by"},
                              12};
enum { FIRST_PARAMETER = 9 };

static bool decode_rounds(const Node *node, size_t default_round, Step *step, Error *error) {
    const Node *round = node_get(node, "round");
    const Node *until = node_get(node, "until");
    step->round = default_round;
    if (!round && !default_round) {
        return node_error(node, error, "a step needs a round");
    }
    if (round && round->kind == NODE_LIST && round->count == 2 && !until) {
        until = round->items[1];
        round = round->items[0];
    }
    size_t earliest = default_round ? default_round : 1;
    if (!field_whole(round, "round", earliest, MAX_ROUNDS - DEFAULT_ROUNDS, &step->round, error)) {
        return false;
    }
    if (until && step->action->span == LASTS_FOR_GOOD && !step->action->release) {
        return node_error(until, error, "'%s' happens once, and takes no range",
                          step->action->name);
    }
    const Node *every = node_get(node, "every");
    if (every && (!until || step->action->span != LASTS_A_ROUND)) {
        return node_error(every, error, "every needs a range, and an action that lasts one round");
    }
    if (!field_whole(every, "every", 1, MAX_ROUNDS, &step->every, error)) {
        return false;
    }
    if (until && until->kind == NODE_SCALAR && key_equal(until->text, "end")) {
        step->until = FOREVER;
        return true;
    }
    return field_whole(until, "until", step->round, MAX_ROUNDS - DEFAULT_ROUNDS - 1, &step->until,
                       error);
}

static bool decode_targets(const Node *node, const Setup *setup, Step *step, Error *error) {
    size_t robots = setup->count;
    const Node *one = node_get(node, "robot");
    const Node *several = node_get(node, "robots");
    const Node *group = node_get(node, "group");
    const Node *random = node_get(node, "random");
    const Node *redraw = node_get(node, "redraw");
    if ((one != NULL) + (several != NULL) + (group != NULL) + (random != NULL) != 1) {
        return node_error(node, error, "a step needs one of robot, robots, group and random");
    }
    if (!field_switch(redraw, "redraw", &step->redraw, error)) {
        return false;
    }
    if (step->redraw && (!random || !step->until || step->action->span != LASTS_A_ROUND)) {
        return node_error(redraw, error,
                          "redraw needs random, a range, and an action that lasts one round");
    }
    if (group) {
        return group_robots(group, setup, &step->robots, error);
    }
    const Node *named = one ? one : several;
    if (!named) {
        return field_whole(random, "random", 1, robots, &step->random, error);
    }
    step->all = named->kind == NODE_SCALAR && key_equal(named->text, "all");
    return step->all || (robot_list_decode(named, "the step", robots, &step->robots, error) &&
                         (step->robots.count > 0 || node_error(named, error, "no robot is named")));
}

static bool takes(const Action *action, const char *key) {
    if (strcmp(key, "message") == 0) {
        return action->takes_message;
    }
    if (strcmp(key, "to") == 0 || strcmp(key, "by") == 0) {
        return action->takes_points;
    }
    return action->amount.key && strcmp(key, action->amount.key) == 0;
}

static bool decode_points(const Node *node, Step *step, Error *error) {
    const Node *to = node_get(node, "to");
    const Node *by = node_get(node, "by");
    if (to && by) {
        return node_error(by, error, "give to or by, not both");
    }
    const Node *given = to ? to : by;
    if (!given) {
        return true;
    }
    bool several = given->kind == NODE_LIST && given->count && given->items[0]->kind != NODE_SCALAR;
    step->relative = by != NULL;
    step->point_count = several ? given->count : 1;
    step->points = allocate(step->point_count, sizeof(Point));
    for (size_t i = 0; i < step->point_count; i++) {
        if (!field_point(several ? given->items[i] : given, to ? "to" : "by", &step->points[i],
                         error)) {
            return false;
        }
    }
    return true;
}

static bool decode_parameters(const Node *node, const NameList *keys, Step *step, Error *error) {
    const Action *action = step->action;
    for (const char *const *key = keys->names + FIRST_PARAMETER; *key; key++) {
        if (node_get(node, *key) && !takes(action, *key)) {
            return node_error(node_get(node, *key), error, "'%s' takes no %s", action->name, *key);
        }
    }
    const Amount *amount = &action->amount;
    size_t message = MESSAGE_LOOK;
    step->amount = amount->usual;
    bool ok =
        (!amount->key || field_real(node_get(node, amount->key), amount->key, amount->least,
                                    amount->most, &step->amount, error)) &&
        field_choice(node_get(node, "message"), "message", NAMES(MESSAGE_NAMES), &message, error) &&
        decode_points(node, step, error);
    step->message = (MessageKind)message;
    return ok;
}

bool step_decode(const Node *node, const Setup *setup, size_t default_round, Step *step,
                 Error *error) {
    *step = (Step){.place = node_place(node)};
    NameList keys = KEYS;
    for (size_t i = 0; ACTIONS[i]; i++) {
        if (ACTIONS[i]->amount.key) {
            name_list_add(&keys, ACTIONS[i]->amount.key);
        }
    }
    size_t index = 0;
    if (!field_keys(node, "a step", NAMES(keys.names), error) ||
        !(node_get(node, "action") || node_error(node, error, "a step needs an action")) ||
        !field_choice(node_get(node, "action"), "action", NAMES_VIA(ACTIONS), &index, error)) {
        return false;
    }
    const Action *action = step->action = ACTIONS[index];
    if (!decode_rounds(node, default_round, step, error) ||
        !decode_targets(node, setup, step, error) || !decode_parameters(node, &keys, step, error)) {
        return false;
    }
    const char *objection = action->objection ? action->objection(setup, step) : NULL;
    return !objection ||
           node_error(node, error, "'%s' makes no sense: %s", action->name, objection);
}

bool step_runs_in_process(const Step *step, Error *error) {
    return step->action->need == NEEDS_NOTHING ||
           bad_input(error, "%s: '%s' %s, and an in-process run has none", step->place,
                     step->action->name,
                     step->action->need == NEEDS_SOCKETS ? "acts on the wire"
                                                         : "needs robot processes");
}
