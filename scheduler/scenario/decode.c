#include "scheduler/scenario/decode.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/input/fields.h"
#include "scheduler/scenario/decode_assumptions.h"
#include "scheduler/scenario/decode_expect.h"
#include "scheduler/scenario/decode_model.h"
#include "scheduler/scenario/decode_start.h"
#include "scheduler/scenario/decode_step.h"
#include "scheduler/scenario/draw.h"
#include "scheduler/scenario/groups.h"
#include "scheduler/scenario/keys.h"
#include "scheduler/scenario/names.h"
#include "scheduler/scenario/rehearse.h"
#include "scheduler/world/script.h"

#include <stdio.h>
#include <string.h>

// Outside the paper's model, the default max_rounds is the first and the second for each robot.
enum { LONGEST_NAME = 1000, LONG_ROUNDS = 1000, LONG_ROUNDS_A_ROBOT = 500 };

static bool decode_algorithm_and_goal(const Node *root, Scenario *scenario, Error *error) {
    const Algorithm *known[MOST_NAMES] = {0};
    size_t count = 0;
    for (; ALGORITHMS[count]; count++) {
        known[count] = ALGORITHMS[count];
    }
    known[count] = &PROGRAM_ALGORITHM;
    known[count + 1] = &EXTERNAL_ALGORITHM;
    size_t algorithm = 0;
    size_t goal = 0;
    const Node *named = node_get(root, "goal");
    bool ok = field_choice(node_get(root, "algorithm"), "algorithm", NAMES_VIA(known), &algorithm,
                           error) &&
              field_choice(named, "goal", NAMES_VIA(GOALS), &goal, error);
    scenario->algorithm = known[algorithm];
    scenario->goal =
        !named && known[algorithm]->goal ? goal_named(known[algorithm]->goal) : GOALS[goal];
    scenario->goal = !named && scenario->judge.present ? &USERS_GOAL : scenario->goal;
    return ok && (scenario->goal != &USERS_GOAL || scenario->judge.present ||
                  node_error(named, error, "the goal judge needs --judge COMMAND"));
}

static bool decode_faults(const Node *node, Scenario *scenario, Error *error) {
    size_t most = scenario->goal->most_faults;
    if (field_whole(node, "faults", most > 0, most ? most : MAX_ROBOTS / 2 - 1,
                    &scenario->setup.faults, error)) {
        return true;
    }
    size_t used = strlen(error->message);
    if (most > 0) {
        snprintf(error->message + used, sizeof error->message - used,
                 "; for another f, give another goal than %s", scenario->goal->name);
    }
    return false;
}

static bool decode_settings(const Node *root, Scenario *scenario, Error *error) {
    Setup *setup = &scenario->setup;
    size_t format = 1;
    size_t frames = FRAMES_FRESH;
    const Node *name = node_get(root, "name");
    bool ok = field_whole(node_get(root, "format"), "format", 1, 1, &format, error) &&
              decode_algorithm_and_goal(root, scenario, error);
    ok = ok && decode_faults(node_get(root, "faults"), scenario, error) &&
         field_whole64(node_get(root, "seed"), "seed", 0, INT64_MAX, &setup->seed, error) &&
         field_whole(node_get(root, "max_rounds"), "max_rounds", 1, MAX_ROUNDS,
                     &scenario->max_rounds, error) &&
         field_choice(node_get(root, "frames"), "frames", NAMES(FRAME_NAMES), &frames, error);
    if (ok && name && (name->kind != NODE_SCALAR || strlen(name->text) > LONGEST_NAME)) {
        return node_error(name, error, "name must be text of at most %d bytes", LONGEST_NAME);
    }
    scenario->name = ok && name && !field_is_empty(name) ? copy_text(name->text) : NULL;
    setup->frames = (FrameMode)frames;
    return ok;
}

static bool settle_faults(const Node *root, const Goal *goal, Setup *setup, Error *error) {
    if (!node_get(root, "faults") && !goal->is_faultless) {
        size_t most = (setup->count - 1) / 2;
        setup->faults = most > USUAL_FAULTS ? USUAL_FAULTS : most + (most == 0);
    }
    return setup->count >= setup->faults ||
           node_error(node_get(root, "robots"), error,
                      "%zu robots are fewer than the %zu faults; the algorithm needs %zu",
                      setup->count, setup->faults, 2 * setup->faults + 1);
}

static bool settle_algorithm(const Node *root, DecodeOptions options, Scenario *scenario,
                             Error *error) {
    const Algorithm *algorithm = scenario->algorithm;
    const Node *named = node_get(root, "algorithm");
    size_t faults = scenario->setup.faults;
    bool copes = !algorithm->most_faults || (faults >= 1 && faults <= algorithm->most_faults);
    if (options.has_program || (!named && !copes && options.has_outside_robots)) {
        scenario->algorithm = options.has_program ? &PROGRAM_ALGORITHM : &EXTERNAL_ALGORITHM;
        return true;
    }
    if (options.is_record) {
        return true;
    }
    if (!algorithm->decide && !options.has_outside_robots) {
        return node_error(named, error, "'%s' is not built in; give --program%s", algorithm->name,
                          algorithm == &PROGRAM_ALGORITHM ? "" : ", --robot-command or --no-spawn");
    }
    if (algorithm->colours > scenario->setup.model.colours) {
        return node_error(named, error, "%s needs lights: %zu", algorithm->name,
                          algorithm->colours);
    }
    const Node *given = node_get(root, "faults");
    return copes || node_error(given ? given : node_get(root, "goal"), error,
                               "the algorithm %s needs f from 1 to %zu; for another f, give "
                               "--algorithm or --program",
                               algorithm->name, algorithm->most_faults);
}

static bool check_layout(const Node *node, DecodeOptions options, const Scenario *scenario,
                         Error *error) {
    const Layout *layout = scenario->layout;
    if (layout && layout->has_towers && scenario->goal->starts_apart) {
        return node_error(node, error,
                          "towers make no sense for the goal %s, whose robots start apart",
                          scenario->goal->name);
    }
    return !layout || !layout->is_connected || scenario->setup.model.visibility > 0 ||
           options.allows_idle_keys ||
           node_error(node, error, "the layout connected makes no sense without visibility");
}

static bool decode_crashed(const Node *node, Scenario *scenario, Notes *notes, Error *error) {
    if (!node) {
        return true;
    }
    if (scenario->crashes == CRASHES_GIVEN) {
        notes_add(notes, "%s: its crashed column is overridden by %s", scenario->positions_file,
                  node->source);
    }
    free(scenario->setup.crashed.robots);
    scenario->setup.crashed = (RobotList){0};
    const char *word = node->kind == NODE_SCALAR ? node->text : "";
    if (key_equal(word, "any") || key_equal(word, "convex")) {
        scenario->crashes = key_equal(word, "any") ? CRASHES_ANY : CRASHES_CONVEX;
        return true;
    }
    scenario->crashes = CRASHES_GIVEN;
    return key_equal(word, "none") || robot_list_decode(node, "crashed", scenario->setup.count,
                                                        &scenario->setup.crashed, error);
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
    scenario->setup.script = allocate(node->count, sizeof(Step));
    size_t touched = 0;
    for (size_t i = 0; i < node->count; i++) {
        Step *step = &scenario->setup.script[scenario->setup.step_count++];
        if (!step_decode(node->items[i], &scenario->setup, 0, step, error)) {
            return false;
        }
        touched += step->all || step->random ? scenario->setup.count / 64 : 0;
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
    for (size_t i = 0; i < scenario->setup.step_count; i++) {
        const Step *step = &scenario->setup.script[i];
        size_t ends = step_last_round(step);
        if (scenario->max_rounds && ends > scenario->max_rounds) {
            return bad_input(error, "%s: this step needs round %zu, but max_rounds is %zu",
                             step->place, ends, scenario->max_rounds);
        }
        last = ends > last ? ends : last;
    }
    const Model *model = &scenario->setup.model;
    size_t usual = model_is_papers(model) && !scenario->goal->takes_long
                       ? DEFAULT_ROUNDS
                       : LONG_ROUNDS + LONG_ROUNDS_A_ROBOT * scenario->setup.count;
    usual = scenario->algorithm->usual_rounds ? scenario->algorithm->usual_rounds : usual;
    if (model->turn_count && !model->repeat_from) {
        usual = model->turn_count > last ? model->turn_count - last : 0;
    }
    scenario->program_rounds = scenario->max_rounds;
    if (!scenario->max_rounds) {
        size_t longer = usual == DEFAULT_ROUNDS && !model->turn_count ? PROGRAM_ROUNDS : usual;
        usual = scenario->algorithm == &PROGRAM_ALGORITHM ? longer : usual;
        scenario->max_rounds = last + usual < MAX_ROUNDS ? last + usual : MAX_ROUNDS;
        scenario->program_rounds = last + longer < MAX_ROUNDS ? last + longer : MAX_ROUNDS;
    }
    return true;
}

bool scenario_decode(const Node *root, DecodeOptions options, Scenario *scenario, Notes *notes,
                     Error *error) {
    *scenario = (Scenario){.setup.seed = 1, .judge = options.judge};
    Setup *setup = &scenario->setup;
    const KeyRow *keys = key_table();
    if ((root && !field_keys(root, "a scenario", NAMES(keys), error)) ||
        !decode_settings(root, scenario, error) ||
        !start_decode(root, options, scenario, notes, error) ||
        !settle_faults(root, scenario->goal, setup, error) ||
        !model_decode(root, keys, options, scenario, error) ||
        !settle_algorithm(root, options, scenario, error) ||
        !check_layout(node_get(root, "layout"), options, scenario, error) ||
        !decode_crashed(node_get(root, "crashed"), scenario, notes, error) ||
        !byzantine_decode(root, scenario, error) ||
        !expectation_decode(node_get(root, "expect"), &scenario->expect, error) ||
        !groups_decode(node_get(root, "groups"), setup, error) ||
        !decode_script(node_get(root, "script"), scenario, error) ||
        !start_check_points(root, scenario, error) || !settle_rounds(scenario, error)) {
        return false;
    }
    setup->meeting = scenario->goal->meeting ? scenario->goal->meeting(setup) : MEET_TO_ROUNDING;
    Scratch scratch = scratch_new(2 * setup->count);
    scenario_draw(scenario, scratch);
    free(scratch.next);
    const Step *short_step = script_rehearse(setup, notes);
    if (!short_step && options.sibling && setup->step_count > 0) {
        scenario_borrow_script(scenario, options.sibling);
    }
    return !short_step || bad_input(error, "%s: fewer than %zu robots can take '%s' in round %zu",
                                    short_step->place, short_step->random, short_step->action->name,
                                    short_step->round);
}
