// The global truth of a run: where robots are, how far their cycles have got, and what ails them.
// round.h changes it, and look.h shows it to a robot.
#pragma once

#include "common/view.h"
#include "common/why.h"
#include "scheduler/world/neighbours.h"
#include "scheduler/world/setup.h"

typedef enum { PROCESS_RUNNING, PROCESS_FROZEN, PROCESS_KILLED } ProcessState;

// What the script does to a robot in this round only.
typedef struct {
    bool asleep, cut_off, woken, halted, lying;
    bool dropped[MESSAGE_KINDS];
    uint16_t duplicated[MESSAGE_KINDS]; // how many more copies are sent
    double delay[MESSAGE_KINDS];        // seconds
    Point lie, shown_lie;
} RoundFaults;

// A robot's cycle, from its look to the end of its move.
typedef struct {
    uint8_t phase; // which of the schedule's phases comes next
    bool moving;   // it chose to move, and has not got there
    int32_t light; // the one that it chose, or SAME_LIGHT
    Point end;     // where the move will end, which `delta` may put short of the destination
    size_t looked_in;
} Cycle;

typedef struct {
    // This round.
    uint8_t does; // the parts of its cycle that it takes; 0 if it is not its turn
    bool answered, wants_to_move;
    bool restored; // its answer is from a trace, so the script and any meeting have had their say
    bool lost,
        waited_for;    // unplanned, and set by the swarm: it gave no answer; it held the round up
    Frame frame;       // if it looks
    Point destination; // of its last answer
    Point way;         // from the robot to there, before it was rounded to a place
    bool kept_apart;   // only rounding would have had that answer meet another robot
    RoundFaults faults;

    int32_t light;
    Cycle cycle;
    size_t turn_in;     // the round of its last turn
    size_t stayed_in;   // of its last look, if it then chose to stay; else 0
    bool keeps_light;   // ... and chose no other light
    size_t finished_in; // the last epoch in which it began and finished a cycle

    bool crashed, byzantine;
    bool abandoned; // lost, with no process that could come back
    ProcessState process;
    size_t restarts;
    size_t crashed_until, frozen_until, killed_until; // the last round that any step asks for
} RobotState;

typedef struct {
    Step step;
    bool live;          // it came from `scheduler ctl`
    size_t added_in;    // the round before which it did
    RobotList chosen;   // the robots that `random` drew
    bool active;        // in this round
    RobotList released; // those that its range let go of as this round began
} ScriptEntry;

// One point in both of a world's coordinates.
typedef struct {
    Point position, shown;
} Place;

typedef struct {
    size_t robot;
    Place to;
} Move;

typedef struct {
    const Setup *setup;
    size_t count;
    size_t round;       // the last that began
    uint64_t round_key; // random_key() of the seed and that round
    bool shows_all;     // as model_shows_all()
    // Far from (0, 0), doubles have too few bits for a swarm. So `positions` and destinations are
    // relative to `origin`, a point of the swarm, and `shown` holds the global coordinates.
    Point origin;
    Point *positions, *shown;
    // If the setup keeps them: the positions before the round's script, and before its moves.
    Point *before, *departed;
    RobotState *robots;
    uint32_t
        *looks; // under a bound: the rounds of each robot's last so many looks, the latest first
    Box start_box;
    Neighbours neighbours; // with limited visibility: the robots, as this round's looks see them

    ScriptEntry *script;
    size_t step_count;
    size_t last_step_round;
    double scripted_extent; // of the start and of every point that the script has sent a robot to
    bool scripted;          // a step acted in this round, or its range goes on
    bool bends_looks, bends_moves; // ... and has a say in them
    bool displaced;                // ... and put a robot somewhere

    // Looks of later rounds see the places, and the lights, as they are now. These two, `movers`
    // and the lengths of moves leave out Byzantine robots.
    size_t moved_in, recoloured_in;
    size_t epoch, epoch_began_in; // from 1: the one that the last round to begin is part of
    bool moves_by_halves;         // in this round, "part of the move" is half and is not drawn
    size_t movers;                // in this round, once it has ended
    double longest_move;          // likewise
    double last_stride;           // the longest move of the last round that had one
    double travelled;
    bool meets_any_aim; // as in traces from before robots were kept apart
    // Loaded coins. 0 for none; below 1, every robot's `random`; else the number of the first
    // robot's in an evenly spread sequence.
    double coin;
    Why *whys;           // of this round's answers; NULL until there is one, and in a copy
    Move *moves;         // working memory, for `movers` of them
    Point *pending_ends; // working memory, for meeting.h
} World;

// The setup must outlive the world.
World *world_new(const Setup *setup);
World *world_copy(const World *self);
void world_destroy(World **self);

// Makes `self` the same as `other`, a world of the same setup.
void world_assign(World *self, const World *other);

// Whether it counts as crashed in this round, for any reason.
static inline bool robot_is_down(const RobotState *robot) {
    return robot->crashed || robot->process != PROCESS_RUNNING || robot->faults.cut_off ||
           robot->lost;
}

// Whether goals and invariants ask anything of it.
static inline bool robot_is_correct(const RobotState *robot) {
    return !robot_is_down(robot) && !robot->byzantine;
}

// Whether a look would reach a process of its own, crashed or not.
static inline bool robot_is_reachable(const RobotState *robot) {
    return robot->process == PROCESS_RUNNING && !robot->faults.cut_off && !robot->lost;
}

static inline bool robot_is_lost(const RobotState *robot) { return robot->lost; }
static inline bool robot_is_frozen(const RobotState *robot) {
    return robot->process == PROCESS_FROZEN;
}

static inline bool robot_is_kept_apart(const RobotState *robot) {
    return robot->kept_apart && robot->does & DOES_LOOK;
}

static inline bool robot_is_suppressed(const RobotState *robot) {
    return robot->wants_to_move && (robot_is_down(robot) || robot->faults.asleep);
}

// Keeps any text that came with the robot's answer. Before many threads do so, make room.
void world_make_room_for_whys(World *self);
static inline void world_note_why(World *self, size_t robot, const char *text) {
    if (text && text[0]) {
        world_make_room_for_whys(self);
        self->whys[robot] = why_from(text);
    }
}

// NULL unless the robot's answer in this round had one.
static inline const Why *world_why(const World *self, size_t robot) {
    return self->whys && self->robots[robot].answered && self->whys[robot].text[0]
               ? &self->whys[robot]
               : NULL;
}

// The caller frees its `robots`.
RobotList world_robots_where(const World *self, bool (*holds)(const RobotState *robot));

static inline Point world_to_global(const World *self, Point position) {
    return point_add(self->origin, position);
}

static inline double world_start_extent(const World *self) {
    return point_distance(self->start_box.low, self->start_box.high);
}

// Where the robot asked to go, in global coordinates, once the round has ended.
Point world_shown_destination(const World *self, size_t robot);

// Of the correct robots and the destinations of their pending moves. INFINITY if there is none.
double world_live_extent(const World *self);
