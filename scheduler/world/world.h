// The global truth of a run: where robots are, what ails them, and what their moves do.
// A round is world_begin_round(), a world_look() and a world_answer() for each robot that wants
// one, then world_end_round().
#pragma once

#include "scheduler/scenario/scenario.h"

typedef enum { PROCESS_RUNNING, PROCESS_FROZEN, PROCESS_KILLED } ProcessState;

// What the script does to a robot in this round only.
typedef struct {
    bool asleep, cut_off, lying;
    bool dropped[MESSAGE_KINDS], duplicated[MESSAGE_KINDS];
    double delay[MESSAGE_KINDS]; // seconds
    double shortfall;            // the part of its way that it does not go
    double noise;
    Point lie, shown_lie;
} RoundFaults;

typedef struct {
    bool crashed;
    ProcessState process;
    size_t restarts;
    RoundFaults faults;
    // Unplanned, and set by the swarm: it gave no answer; it held the round up.
    bool lost, waited_for;
    bool answered;
    bool wants_to_move;
    Frame frame;
    Point destination;
} Robot;

typedef struct {
    Step step;
    bool live;        // it came from `scheduler ctl`
    size_t added_in;  // the round before which it did
    RobotList chosen; // the robots that `random` drew
    bool active;      // in this round
    bool undoing;     // its range ended with the last round
} ScriptEntry;

typedef struct {
    const Scenario *scenario;
    size_t count;
    size_t round; // the last that began
    // Far from (0, 0), doubles have too few bits for a swarm. So `positions` and destinations are
    // relative to `origin`, a point of the swarm, and `shown` holds the global coordinates.
    Point origin;
    Point *positions, *shown;
    Box start_box;
    double scripted_extent; // of the start and of every point that the script has sent a robot to
    Robot *robots;
    ScriptEntry *script;
    size_t step_count;
    size_t last_step_round;
    bool scripted;  // a step acted in this round
    bool displaced; // ... and put a robot somewhere
    // Known once the round has ended.
    size_t movers;
    bool restless; // a robot that is not crashed chose to move
    bool complete; // every such robot answered
    double travelled;
} World;

// The scenario must outlive the world.
World *world_new(const Scenario *scenario);
void world_destroy(World **self);

// Applies the script.
void world_begin_round(World *self);

bool world_wants_look(const World *self, size_t robot);

// Writes every robot's position, in this robot's frame and in shuffled order.
void world_look(World *self, size_t robot, Point *points);

// `move` is in the frame of the look.
void world_answer(World *self, size_t robot, Point move);

void world_end_round(World *self);

// Ends the round as a trace recorded it. A destination is NAN where the robot gave no answer.
void world_restore_round(World *self, const Point *positions, const Point *shown,
                         const Point *shown_destinations);

// The robot's private frame in this round, and who is where in its look.
Frame world_frame(const World *self, size_t robot);
void world_look_order(const World *self, size_t robot, size_t *robots);

// Whether it counts as crashed in this round, for any reason.
static inline bool robot_is_down(const Robot *robot) {
    return robot->crashed || robot->process != PROCESS_RUNNING || robot->faults.cut_off ||
           robot->lost;
}

static inline bool robot_is_suppressed(const Robot *robot) {
    return robot->wants_to_move && (robot_is_down(robot) || robot->faults.asleep);
}

static inline Point world_to_global(const World *self, Point position) {
    return point_add(self->origin, position);
}

// Where the robot asked to go, in global coordinates, once the round has ended.
Point world_shown_destination(const World *self, size_t robot);
