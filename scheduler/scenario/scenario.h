// One checked scenario: a world, who runs in it, and what for.
#pragma once

#include "robotd/algorithm/algorithm.h"
#include "scheduler/judge/problem.h"

typedef enum { CRASHES_CONVEX, CRASHES_ANY, CRASHES_GIVEN } CrashChoice;

typedef enum {
    OUTCOME_FORMED,
    OUTCOME_NOT_FORMED,
    OUTCOME_UNSOLVABLE,
    OUTCOME_INTERRUPTED,
    OUTCOME_OPEN // the run goes on
} Outcome;

extern const char *const OUTCOME_NAMES[]; // ends with NULL

static inline Outcome outcome_of_cause(Cause cause) {
    return cause == CAUSE_NO_PATTERN ? OUTCOME_UNSOLVABLE : OUTCOME_NOT_FORMED;
}

enum {
    USUAL_FAULTS = 5,     // by default f is the most that n allows, up to this
    DEFAULT_ROUNDS = 20,  // after the script's last step, in the paper's model
    PROGRAM_ROUNDS = 1000 // the same for a program, which the paper's bound says nothing of
};

typedef struct {
    bool given;
    Outcome outcome;
    Shape shape;         // SHAPE_COUNT for any
    size_t rounds, lost; // at most; FOREVER for any
    Cause cause;         // CAUSE_NONE for any
} Expectation;

typedef struct {
    char *name; // or NULL
    Setup setup;
    const Algorithm *algorithm;
    const Goal *goal;
    unsigned always;   // a bit for each of INVARIANTS
    Settings settings; // of their keys, and the goal's
    UsersJudge judge;  // no key gives it
    size_t max_rounds;
    size_t program_rounds; // what max_rounds becomes if outside robots turn out to run programs
    Expectation expect;
    // How the seed gives the start, where the user did not.
    const struct Layout *layout; // NULL if the positions were given
    CrashChoice crashes;
    bool any_lights;
    char *positions_file, *points_file; // or NULL; the second is of a KEY_POINTS
    bool borrows_turns, borrows_script; // from another scenario, which frees them
} Scenario;

static inline Problem scenario_problem(const Scenario *scenario) {
    return (Problem){scenario->goal, scenario->always, &scenario->settings, &scenario->judge};
}

// Whether any round may break something, whatever the goal.
static inline bool scenario_can_break(const Scenario *scenario) {
    return scenario->always || scenario->judge.present;
}

Scenario scenario_copy(const Scenario *scenario);

// A copy that borrows the turns and the script, and so costs the same however long they are.
Scenario scenario_share(const Scenario *scenario);

// Frees the script, and uses an equal one.
void scenario_borrow_script(Scenario *scenario, const Scenario *from);

// Refuses to let `path` be written if the scenario was read from it.
bool scenario_check_output(const Scenario *scenario, const char *path, Error *error);

void scenario_free(Scenario *scenario);
