// One checked scenario: all that decides a run's trace.
#pragma once

#include "common/geometry/conic.h"
#include "common/geometry/symmetry.h"
#include "robotd/algorithm/algorithm.h"

#include <stdint.h>

typedef struct {
    size_t *robots; // rising, with no repeats
    size_t count;
} RobotList;

typedef enum { MESSAGE_LOOK, MESSAGE_MOVE, MESSAGE_KINDS } MessageKind;
typedef enum { FRAMES_FRESH, FRAMES_FIXED, FRAMES_GLOBAL } FrameMode;
typedef enum { GOAL_CONIC, GOAL_NONE } Goal;
typedef enum { CRASHES_CONVEX, CRASHES_ANY, CRASHES_GIVEN } CrashChoice;

typedef enum {
    OUTCOME_FORMED,
    OUTCOME_NOT_FORMED,
    OUTCOME_UNSOLVABLE,
    OUTCOME_INTERRUPTED,
    OUTCOME_OPEN // the run goes on
} Outcome;

// Each ends with NULL.
extern const char *const MESSAGE_NAMES[];
extern const char *const FRAME_NAMES[];
extern const char *const GOAL_NAMES[];
extern const char *const OUTCOME_NAMES[];

#define FOREVER SIZE_MAX
enum { DEFAULT_ROUNDS = 20 }; // after the script's last step

typedef struct {
    const struct Action *action;
    size_t round;
    size_t until; // the last round of a range, or FOREVER; 0 for no range
    RobotList robots;
    bool all;
    size_t random; // how many robots to draw
    bool redraw;   // in each round of the range
    double amount; // the action's fraction, sigma or ms
    MessageKind message;
    Point *points; // the action's `to`, or its one `by`
    size_t point_count;
    bool relative; // `by`
    char *place;   // where it was written, for messages
} Step;

typedef struct {
    bool given;
    Outcome outcome;
    Shape shape;   // SHAPE_COUNT for any
    size_t rounds; // at most; FOREVER for any
} Expectation;

typedef struct {
    char *name; // or NULL
    size_t faults;
    size_t seed;
    Point *positions;
    size_t count;
    RobotList crashed;
    size_t max_rounds;
    FrameMode frames;
    const Algorithm *algorithm;
    Goal goal;
    Step *script;
    size_t step_count;
    Expectation expect;
    // How the seed gives the start, where the user did not.
    const struct Layout *layout; // NULL if the positions were given
    CrashChoice crashes;
    char *positions_file; // or NULL
} Scenario;

bool robot_list_has(const RobotList *list, size_t robot);
void robot_list_sort(RobotList *list);
RobotList robot_list_copy(const RobotList *list);

Step step_copy(const Step *step);
void step_free(Step *step);

// Of the start.
Symmetry scenario_symmetry(const Scenario *scenario, Scratch scratch);

Scenario scenario_copy(const Scenario *scenario);
void scenario_free(Scenario *scenario);
