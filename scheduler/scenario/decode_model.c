#include "scheduler/scenario/decode_model.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/input/fields.h"
#include "scheduler/scenario/decode_step.h"

enum { IDLE_ROUNDS_A_ROBOT = 4, MOST_COLOURS = 1000000 };
static const double USUAL_ACTIVATION = 0.5;

// NULL for a key that is missing or empty, so that a flag can undo what a file says.
static const Node *value_of(const Node *root, const char *key) {
    const Node *node = node_get(root, key);
    return field_is_empty(node) ? NULL : node;
}

// `word` stands for no limit.
static bool decode_length(const Node *root, const char *key, const char *word, double *length,
                          Error *error) {
    const Node *node = value_of(root, key);
    return (node && node->kind == NODE_SCALAR && key_equal(node->text, word)) ||
           field_real(node, key, MIN_EXTENT, MAX_COORDINATE, length, error);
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

static bool decode_schedule(const Node *root, const Scenario *sibling, Scenario *scenario,
                            Error *error) {
    Setup *setup = &scenario->setup;
    Model *model = &setup->model;
    size_t schedule = 0;
    bool ok =
        field_choice(value_of(root, "schedule"), "schedule", NAMES(SCHEDULES), &schedule, error);
    model->schedule = &SCHEDULES[schedule];
    model->activation = USUAL_ACTIVATION;
    model->max_idle = IDLE_ROUNDS_A_ROBOT * setup->count;
    Waking wakes = model->schedule->wakes;
    ok =
        ok && decode_turns(root, sibling, scenario, error) &&
        field_real(value_of(root, "activation"), "activation", 0, 1, &model->activation, error) &&
        field_whole(value_of(root, "max_idle"), "max_idle", 0, MAX_ROUNDS, &model->max_idle, error);
    return ok && (wakes != WAKES_ONE || model->max_idle + 1 >= setup->count ||
                  node_error(node_get(root, "max_idle"), error,
                             "under sequential, %zu robots need a max_idle of %zu or more",
                             setup->count, setup->count - 1));
}

static bool decode_moves_and_sight(const Node *root, Model *model, Error *error) {
    size_t stop = STOP_RANDOM;
    size_t multiplicity = MULTIPLICITY_STRONG;
    bool ok = decode_length(root, "delta", "rigid", &model->delta, error) &&
              field_choice(value_of(root, "stop"), "stop", NAMES(STOP_NAMES), &stop, error) &&
              decode_length(root, "visibility", "unlimited", &model->visibility, error) &&
              field_switch(value_of(root, "opaque"), "opaque", &model->opaque, error) &&
              field_choice(value_of(root, "multiplicity"), "multiplicity",
                           NAMES(MULTIPLICITY_NAMES), &multiplicity, error);
    model->stop = (Stop)stop;
    model->multiplicity = (Multiplicity)multiplicity;
    return ok;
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

static bool decode_lights(const Node *root, Scenario *scenario, Error *error) {
    Model *model = &scenario->setup.model;
    size_t seen = SEES_ALL;
    bool ok =
        field_whole(value_of(root, "lights"), "lights", 0, MOST_COLOURS, &model->colours, error) &&
        field_choice(value_of(root, "sees_lights"), "sees_lights", NAMES(SEEN_LIGHTS_NAMES), &seen,
                     error);
    model->sees_lights = (SeenLights)seen;
    return ok && (!model->colours ||
                  decode_start_lights(value_of(root, "start_lights"), scenario, error));
}

static bool refuse_idle_keys(const Node *root, const Model *model, Error *error) {
    Waking wakes = model->schedule->wakes;
    const struct {
        const char *key;
        bool idle;
        const char *reason;
    } checks[] = {{"repeat_from", !model->turn_count, "without turns"},
                  {"activation", wakes == WAKES_ALL, "under fsync, where all robots step"},
                  {"activation", wakes == WAKES_ONE, "under sequential, where one robot steps"},
                  {"activation", model->repeat_from > 0, "with turns that repeat"},
                  {"max_idle", wakes == WAKES_ALL, "under fsync, where all robots step"},
                  {"max_idle", model->repeat_from > 0, "with turns that repeat"},
                  {"stop", model->delta == 0, "without delta: moves are rigid"},
                  {"sees_lights", !model->colours, "without lights"},
                  {"start_lights", !model->colours, "without lights"}};
    for (size_t i = 0; i < LENGTH_OF(checks); i++) {
        const Node *node = value_of(root, checks[i].key);
        if (node && checks[i].idle) {
            return node_error(node, error, "%s makes no sense %s", checks[i].key, checks[i].reason);
        }
    }
    return true;
}

bool model_decode(const Node *root, DecodeOptions options, Scenario *scenario, Error *error) {
    return decode_schedule(root, options.sibling, scenario, error) &&
           decode_moves_and_sight(root, &scenario->setup.model, error) &&
           decode_lights(root, scenario, error) &&
           (options.allows_idle_keys || refuse_idle_keys(root, &scenario->setup.model, error));
}
