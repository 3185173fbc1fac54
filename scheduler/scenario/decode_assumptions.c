#include "scheduler/scenario/decode_assumptions.h"

#include "common/memory.h"
#include "scheduler/input/fields.h"
#include "scheduler/scenario/groups.h"
#include "scheduler/scenario/names.h"
#include "scheduler/world/bound.h"

#include <string.h>

// Words may be joined by +, so that a sweep can take them for one value.
static bool add_agreement(const Node *node, Model *model, Error *error) {
    static const char *const WORDS[] = {"none", "chirality", "y-axis", "axes", "unit", NULL};
    static const unsigned BITS[] = {0, AGREE_CHIRALITY, AGREE_Y_AXIS, AGREE_AXES, AGREE_UNIT};
    char *words = node->kind == NODE_SCALAR ? copy_text(node->text) : NULL;
    char *rest = words;
    Node word = *node;
    bool ok = true;
    do {
        size_t index = 0;
        word.text = strsep(&rest, "+");
        ok = field_choice(&word, "agree", NAMES(WORDS), &index, error);
        model->agree |= BITS[index];
    } while (ok && rest);
    free(words);
    return ok;
}

bool agreement_decode(const Node *node, Model *model, Error *error) {
    size_t count = !node ? 0 : node->kind == NODE_LIST ? node->count : 1;
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = add_agreement(node->kind == NODE_LIST ? node->items[i] : node, model, error);
    }
    return ok;
}

bool bound_check(const Node *root, const Setup *setup, Error *error) {
    const Model *model = &setup->model;
    size_t steps = strlen((const char *)model->schedule->phases);
    if (model->bound && model->max_idle + 1 < steps) {
        return node_error(node_get(root, "max_idle"), error,
                          "under %s with a bound, a robot may have to wait %zu rounds for another "
                          "to look; max_idle must be that or more",
                          model->schedule->name, steps - 1);
    }
    size_t robot = 0;
    size_t round = model->bound && model->turn_count ? bound_broken_by_turns(setup, &robot) : 0;
    return !round ||
           node_error(node_get(root, "turns"), error,
                      "the turns break bound: robot %zu looks in round %zu, and since its "
                      "last look another has looked more than %zu time%s",
                      robot, round, model->bound, model->bound == 1 ? "" : "s");
}

bool byzantine_decode(const Node *root, Scenario *scenario, Error *error) {
    Setup *setup = &scenario->setup;
    RobotList *liars = &setup->byzantine;
    const Node *node = node_get(root, "byzantine");
    if (!node || (node->kind == NODE_SCALAR && key_equal(node->text, "none"))) {
        return true;
    }
    if (!robot_list_decode(node, "byzantine", setup->count, liars, error)) {
        return false;
    }
    for (size_t i = 0; i < liars->count; i++) {
        if (robot_list_has(&setup->crashed, liars->robots[i])) {
            return node_error(node, error, "robot %zu cannot be both crashed and Byzantine",
                              liars->robots[i]);
        }
    }
    setup->model.has_byzantine = liars->count > 0;
    if (liars->count > 0 && !node_get(root, "crashed")) {
        scenario->crashes = CRASHES_GIVEN;
    }
    if (!node_get(root, "faults") && !scenario->goal->most_faults &&
        !scenario->algorithm->most_faults && setup->faults < liars->count) {
        setup->faults = liars->count;
    }
    return liars->count == 0 || liars->count + setup->crashed.count < setup->count ||
           node_error(node, error, "every robot is Byzantine or crashed, so none is left to judge");
}
