#include "scheduler/scenario/decode_model.h"

#include "common/memory.h"
#include "scheduler/input/fields.h"
#include "scheduler/scenario/decode_assumptions.h"
#include "scheduler/scenario/groups.h"
#include "scheduler/scenario/keys.h"
#include "scheduler/scenario/names.h"

// NULL for a key that is missing or empty, so that a flag can undo what a file says.
static const Node *value_of(const Node *root, const char *key) {
    const Node *node = node_get(root, key);
    return field_is_empty(node) ? NULL : node;
}

static bool check_turn(const Node *node, const Setup *setup, const RobotList *turn, Error *error) {
    Waking wakes = setup->model.schedule->wakes;
    return (turn->count > 0 || node_error(node, error, "in each turn, some robot must step")) &&
           (turn->count == 1 || wakes != WAKES_ONE ||
            node_error(node, error, "under sequential, exactly one robot steps in each turn")) &&
           (turn->count == setup->count || wakes != WAKES_ALL ||
            node_error(node, error,
                       "under fsync every robot steps in every round; choose another schedule"));
}

static bool decode_turns(const Node *root, const Scenario *sibling, Scenario *scenario,
                         Error *error) {
    const Setup *setup = &scenario->setup;
    Model *model = &scenario->setup.model;
    const Node *turns = value_of(root, "turns");
    if (!turns) {
        return true;
    }
    if (turns->kind != NODE_LIST || turns->count == 0) {
        return node_error(turns, error, "turns must be a list such as [[0], [0, 1], [1]]");
    }
    scenario->borrows_turns = sibling != NULL;
    model->turns = sibling ? sibling->setup.model.turns : allocate(turns->count, sizeof(RobotList));
    bool ok = true;
    for (size_t i = 0; ok && i < turns->count; i++) {
        RobotList *turn = &model->turns[model->turn_count++];
        if (!sibling) {
            ok = robot_list_decode(turns->items[i], "a turn", setup->count, turn, error);
        } else if (turn->robots[turn->count - 1] >= setup->count) {
            ok = node_error(turns->items[i], error,
                            "there is no robot '%zu'; they are numbered 0 to %zu",
                            turn->robots[turn->count - 1], setup->count - 1);
        }
        ok = ok && check_turn(turns->items[i], setup, turn, error);
    }
    return ok && field_whole(value_of(root, "repeat_from"), "repeat_from", 1, turns->count,
                             &model->repeat_from, error);
}

static bool decode_start_lights(const Node *node, Scenario *scenario, Error *error) {
    Setup *setup = &scenario->setup;
    setup->lights = allocate(setup->count, sizeof *setup->lights);
    scenario->any_lights = node && node->kind == NODE_SCALAR && key_equal(node->text, "any");
    if (!node || scenario->any_lights) {
        return true;
    }
    if (node->kind != NODE_LIST || node->count != setup->count) {
        return node_error(node, error, "start_lights must be `any`, or a list of %zu colours",
                          setup->count);
    }
    for (size_t i = 0; i < setup->count; i++) {
        size_t colour = 0;
        if (!field_whole(node->items[i], "a colour", 0, setup->model.colours - 1, &colour, error)) {
            return false;
        }
        setup->lights[i] = (int32_t)colour;
    }
    return true;
}

static bool decode_number(const Node *node, const KeyRow *key, double *number, Error *error) {
    size_t whole = key->kind == KEY_WHOLE ? (size_t)key->usual : 0;
    bool on = key->usual != 0;
    *number = key->usual;
    if (node && key->word && node->kind == NODE_SCALAR && key_equal(node->text, key->word)) {
        *number = 0;
        return true;
    }
    if (key->kind == KEY_REAL) {
        return field_real(node, key->name, key->least, key->most, number, error);
    }
    bool ok = key->kind == KEY_SWITCH ? field_switch(node, key->name, &on, error)
              : key->words ? field_choice(node, key->name, NAMES(key->words), &whole, error)
                           : field_whole(node, key->name, (size_t)key->least, (size_t)key->most,
                                         &whole, error);
    *number = key->kind == KEY_SWITCH ? on : (double)whole;
    return ok;
}

static bool refuse_foreign_key(const Node *node, const KeyRow *key, const Scenario *scenario,
                               Error *error) {
    for (size_t i = 0; INVARIANTS[i]; i++) {
        if (key_named(INVARIANTS[i]->keys, key->name)) {
            return node_error(node, error,
                              "%s makes no sense without an invariant such as `always: [%s]`",
                              key->name, INVARIANTS[i]->name);
        }
    }
    return node_error(node, error, "%s makes no sense for the goal %s", key->name,
                      scenario->goal->name);
}

// One name, or a list of them.
static bool decode_always(const Node *node, Scenario *scenario, Error *error) {
    NameList names = {0};
    while (INVARIANTS[names.count]) {
        name_list_add(&names, INVARIANTS[names.count]->name);
    }
    size_t count = !node ? 0 : node->kind == NODE_LIST ? node->count : 1;
    for (size_t i = 0, index = 0; i < count; i++) {
        if (!field_choice(node->kind == NODE_LIST ? node->items[i] : node, "always",
                          NAMES(names.names), &index, error)) {
            return false;
        }
        scenario->always |= 1U << index;
    }
    scenario->setup.keeps_before = scenario->always != 0;
    return true;
}

static bool refuse_idle_invariants(const Node *node, const Scenario *scenario, Error *error) {
    for (unsigned left = scenario->always; left; left &= left - 1) {
        const Invariant *invariant = INVARIANTS[__builtin_ctz(left)];
        const char *reason = invariant->objection ? invariant->objection(&scenario->setup) : NULL;
        if (reason) {
            return node_error(node, error, "`%s` makes no sense %s", invariant->name, reason);
        }
    }
    return true;
}

static bool decode_key(const Node *node, const KeyRow *listed, Scenario *scenario, Error *error) {
    const KeyRow *key = key_in_force(scenario, listed);
    Setup *setup = &scenario->setup;
    if (!key) {
        return !node || refuse_foreign_key(node, listed, scenario, error);
    }
    if (key->kind == KEY_POINTS) {
        return true; // it was read with the start
    }
    KeyRow fitted = *key;
    if (key->fit) {
        key->fit(setup, &fitted);
    }
    double number = 0;
    if (!decode_number(node, &fitted, &number, error)) {
        return false;
    }
    number = key->idle && key->idle(setup) ? fitted.usual : number;
    key_set_number(scenario, key, number);
    if (key->group == KEYS_OF_MODEL && !key->engine_knows && number != fitted.usual) {
        setup->model.novel_key = key->name;
    }
    return true;
}

static bool refuse_idle_keys(const Node *root, const KeyRow *keys, const Scenario *scenario,
                             Error *error) {
    for (; keys->name; keys++) {
        const Node *node = value_of(root, keys->name);
        const KeyRow *key = key_in_force(scenario, keys);
        const char *reason = node && key->idle ? key->idle(&scenario->setup) : NULL;
        if (reason) {
            return node_error(node, error, "%s makes no sense %s", key->name, reason);
        }
    }
    return true;
}

bool model_decode(const Node *root, const KeyRow *keys, DecodeOptions options, Scenario *scenario,
                  Error *error) {
    Model *model = &scenario->setup.model;
    size_t count = scenario->setup.count;
    size_t schedule = 0;
    bool ok =
        field_choice(value_of(root, "schedule"), "schedule", NAMES(SCHEDULES), &schedule, error);
    model->schedule = &SCHEDULES[schedule];
    ok = ok && decode_turns(root, options.sibling, scenario, error) &&
         agreement_decode(value_of(root, "agree"), model, error) &&
         decode_always(value_of(root, "always"), scenario, error);
    for (const KeyRow *key = keys; ok && key->name; key++) {
        ok = key->kind == KEY_OWN || decode_key(value_of(root, key->name), key, scenario, error);
    }
    const Goal *goal = scenario->goal;
    if (goal->loosely && settings_number(&scenario->settings, goal->keys) != 0) {
        scenario->goal = goal->loosely;
    }
    return ok && refuse_idle_invariants(node_get(root, "always"), scenario, error) &&
           (model->schedule->wakes != WAKES_ONE || model->max_idle + 1 >= count ||
            node_error(node_get(root, "max_idle"), error,
                       "under sequential, %zu robots need a max_idle of %zu or more", count,
                       count - 1)) &&
           bound_check(root, &scenario->setup, error) &&
           (!model->colours ||
            decode_start_lights(value_of(root, "start_lights"), scenario, error)) &&
           (options.allows_idle_keys || refuse_idle_keys(root, keys, scenario, error));
}
