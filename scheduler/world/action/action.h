// The kinds of fault that a script or a live command can inject. An action only marks or bends what
// the world holds, so a run that is resumed or replayed needs no record but its script.
#pragma once

#include "common/named_fields.h"
#include "scheduler/world/world.h"

typedef enum { LASTS_A_ROUND, LASTS_FOR_GOOD } ActionSpan;

// What must be real for the action to take effect.
typedef enum { NEEDS_NOTHING, NEEDS_SOCKETS, NEEDS_PROCESSES } ActionNeed;

typedef struct NAMED_FIELDS {
    const char *key; // NULL if the action has no amount
    double usual, least, most;
    const char *help;
} Amount;

// One step at work on one robot.
typedef struct {
    const Step *step;
    size_t robot;
    size_t overlap; // how many earlier steps bend the same look or move
} Effect;

typedef struct NAMED_FIELDS Action {
    const char *name;
    const char *summary;

    // Any of these three may be NULL. The first is called before the round's looks.
    void (*apply)(World *world, const Step *step, size_t robot);
    // `points` are in the robot's frame.
    void (*bend_look)(const World *world, Effect effect, Point *points, size_t count);
    // Gives where the robot gets to in this round, when it was going to `to`.
    Point (*bend_move)(const World *world, Effect effect, Point to);
    const char *remark; // a sentence for `explain`, or NULL

    // Whether it would change anything; `random` draws among these. NULL for robots that are up.
    bool (*suits)(const RobotState *robot);
    // Why the step makes no sense in this setup, or NULL. May be NULL.
    const char *(*objection)(const Setup *setup, const Step *step);
    const char *model_need; // the same in a word or two, for `check --list`

    ActionSpan span;
    // Ends the range of a lasting action, once no other step holds the robot.
    void (*release)(World *world, const Step *step, size_t robot);
    const char *release_name;
    size_t (*held_until)(const RobotState *robot); // the last round of the steps so far

    ActionNeed need;
    Amount amount;
    bool takes_message, takes_points;
} Action;

#define ACTION(name) extern const Action name;
#include "scheduler/world/action/actions.def"
#undef ACTION

// Ends with NULL.
extern const Action *const ACTIONS[];

static inline bool robot_is_up(const RobotState *robot) {
    return !robot->crashed && robot->process == PROCESS_RUNNING;
}

static inline bool robot_is_running(const RobotState *robot) {
    return robot->process == PROCESS_RUNNING;
}

static inline bool robot_is_anyone(const RobotState *robot) { return robot != NULL; }

static inline bool action_suits(const Action *action, const RobotState *robot) {
    return action->suits ? action->suits(robot) : robot_is_up(robot);
}

// A lasting fault holds until the last round that any of its steps asks for.
static inline void hold_until(size_t *until, const Step *step) {
    size_t last = step->until ? step->until : FOREVER;
    *until = last > *until ? last : *until;
}
