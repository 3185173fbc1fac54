#include "scheduler/scenario/decode.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/input/fields.h"
#include "scheduler/scenario/draw.h"
#include "scheduler/world/script.h"

#include <string.h>

static const char *const KEYS[] = {"faults",  "robots",  "crashed", "seed",     "max_rounds",
                                   "script",  "expect",  "name",    "frames",   "algorithm",
                                   "goal",    "layout",  "format",  "encoding", "delimiter",
                                   "decimal", "columns", NULL};

enum { LONGEST_NAME = 1000 };

static bool decode_settings(const Node *root, Scenario *scenario, Error *error) {
    size_t format = 1;
    size_t frames = FRAMES_FRESH;
    size_t goal = GOAL_CONIC;
    size_t algorithm = 0;
    const Node *name = node_get(root, "name");
    bool ok =
        field_whole(node_get(root, "format"), "format", 1, 1, &format, error) &&
        field_whole(node_get(root, "faults"), "faults", 1, MAX_FAULTS, &scenario->faults, error) &&
        field_whole(node_get(root, "seed"), "seed", 0, INT64_MAX, &scenario->seed, error) &&
        field_whole(node_get(root, "max_rounds"), "max_rounds", 1, MAX_ROUNDS,
                    &scenario->max_rounds, error) &&
        field_choice(node_get(root, "frames"), "frames", NAMES(FRAME_NAMES), &frames, error) &&
        field_choice(node_get(root, "goal"), "goal", NAMES(GOAL_NAMES), &goal, error) &&
        field_choice(node_get(root, "algorithm"), "algorithm", NAMES(ALGORITHMS), &algorithm,
                     error);
    if (ok && name && (name->kind != NODE_SCALAR || strlen(name->text) > LONGEST_NAME)) {
        return node_error(name, error, "name must be text of at most %d bytes", LONGEST_NAME);
    }
    scenario->name = ok && name && !field_is_empty(name) ? copy_text(name->text) : NULL;
    scenario->frames = (FrameMode)frames;
    scenario->goal = (Goal)goal;
    scenario->algorithm = &ALGORITHMS[algorithm];
    return ok;
}

static bool settle_faults(const Node *root, Scenario *scenario, Error *error) {
    if (!scenario->faults) {
        size_t most = (scenario->count - 1) / 2;
        scenario->faults = most > MAX_FAULTS ? MAX_FAULTS : most + (most == 0);
    }
    return scenario->count >= scenario->faults ||
           node_error(node_get(root, "robots"), error,
                      "%zu robots are fewer than the %zu faults; the algorithm needs %zu",
                      scenario->count, scenario->faults, 2 * scenario->faults + 1);
}

static bool decode_crashed(const Node *node, Scenario *scenario, Notes *notes, Error *error) {
    if (!node) {
        return true;
    }
    if (scenario->crashes == CRASHES_GIVEN) {
        notes_add(notes, "%s: its crashed column is overridden by %s", scenario->positions_file,
                  node->source);
    }
    free(scenario->crashed.robots);
    scenario->crashed = (RobotList){0};
    const char *word = node->kind == NODE_SCALAR ? node->text : "";
    if (key_equal(word, "any") || key_equal(word, "convex")) {
        scenario->crashes = key_equal(word, "any") ? CRASHES_ANY : CRASHES_CONVEX;
        return true;
    }
    scenario->crashes = CRASHES_GIVEN;
    return key_equal(word, "none") ||
           robot_list_decode(node, "crashed", scenario->count, &scenario->crashed, error);
}

static bool decode_expectation(const Node *node, Expectation *expect, Error *error) {
    static const char *const EXPECT_KEYS[] = {"outcome", "shape", "rounds", NULL};
    if (field_is_empty(node)) {
        return true;
    }
    size_t outcome = OUTCOME_FORMED;
    size_t shape = SHAPE_COUNT;
    size_t rounds = FOREVER;
    bool word = node->kind == NODE_SCALAR;
    bool ok = (word || field_keys(node, "expect", NAMES(EXPECT_KEYS), error)) &&
              field_choice(word ? node : node_get(node, "outcome"), "outcome", NAMES(OUTCOME_NAMES),
                           &outcome, error) &&
              field_choice(node_get(node, "shape"), "shape", NAMES(SHAPE_NAMES), &shape, error) &&
              field_whole(node_get(node, "rounds"), "rounds", 0, MAX_ROUNDS, &rounds, error);
    if (ok && shape != SHAPE_COUNT && outcome != OUTCOME_FORMED) {
        return node_error(node, error, "only a formed run has a shape");
    }
    *expect = (Expectation){true, (Outcome)outcome, (Shape)shape, rounds};
    return ok;
}

static bool decode_script(const Node *node, Scenario *scenario, Error *error) {
    if (field_is_empty(node)) {
        return true;
    }
    if (node->kind != NODE_LIST) {
        return node_error(node, error, "script must be a list of steps, each beginning with '-'");
    }
    if (node->count > MAX_SCRIPT_STEPS) {
        return node_error(node->items[MAX_SCRIPT_STEPS], error,
                          "more than the limit of %d script steps", MAX_SCRIPT_STEPS);
    }
    scenario->script = allocate(node->count, sizeof(Step));
    size_t touched = 0;
    for (size_t i = 0; i < node->count; i++) {
        Step *step = &scenario->script[scenario->step_count++];
        if (!step_decode(node->items[i], scenario->count, 0, step, error)) {
            return false;
        }
        touched += step->all || step->random ? scenario->count / 64 : 0;
        touched += step->robots.count + step->random;
        if (touched > MAX_VALUES) {
            return node_error(node->items[i], error,
                              "the script names more than the limit of %d robots in all",
                              MAX_VALUES);
        }
    }
    return true;
}

static bool settle_rounds(Scenario *scenario, Error *error) {
    size_t last = 0;
    for (size_t i = 0; i < scenario->step_count; i++) {
        const Step *step = &scenario->script[i];
        size_t ends = step_last_round(step);
        if (scenario->max_rounds && ends > scenario->max_rounds) {
            return bad_input(error, "%s: this step needs round %zu, but max_rounds is %zu",
                             step->place, ends, scenario->max_rounds);
        }
        last = ends > last ? ends : last;
    }
    if (!scenario->max_rounds) {
        scenario->max_rounds = last + DEFAULT_ROUNDS;
    }
    return true;
}

static void note_idle_step(void *notes, const Step *step, size_t robot) {
    notes_add(notes, "%s: '%s' changes nothing for robot %zu in round %zu", step->place,
              step->action->name, robot, step->round);
}

bool scenario_decode(const Node *root, FileAccess access, Scenario *scenario, Notes *notes,
                     Error *error) {
    *scenario = (Scenario){.seed = 1};
    if ((root && !field_keys(root, "a scenario", NAMES(KEYS), error)) ||
        !decode_settings(root, scenario, error) ||
        !start_decode(root, access, scenario, notes, error) ||
        !settle_faults(root, scenario, error) ||
        !decode_crashed(node_get(root, "crashed"), scenario, notes, error) ||
        !decode_expectation(node_get(root, "expect"), &scenario->expect, error) ||
        !decode_script(node_get(root, "script"), scenario, error) ||
        !settle_rounds(scenario, error)) {
        return false;
    }
    Scratch scratch = scratch_new(scenario->count);
    scenario_draw(scenario, scratch);
    free(scratch.next);
    const Step *short_step = script_rehearse(scenario, note_idle_step, notes);
    return !short_step || bad_input(error, "%s: fewer than %zu robots can take '%s' in round %zu",
                                    short_step->place, short_step->random, short_step->action->name,
                                    short_step->round);
}
