#include "scheduler/world/round.h"

#include "scheduler/world/bound.h"
#include "scheduler/world/byzantine.h"
#include "scheduler/world/frames.h"
#include "scheduler/world/meeting.h"
#include "scheduler/world/schedule.h"
#include "scheduler/world/script.h"
#include "scheduler/world/sight.h"

#include <string.h>

bool world_epoch_is_over(const World *self) {
    for (size_t i = 0; i < self->count; i++) {
        if (self->robots[i].finished_in != self->epoch && robot_is_correct(&self->robots[i])) {
            return false;
        }
    }
    return true;
}

static void keep_positions(const World *self, Point *list) {
    if (self->setup->keeps_before) {
        memcpy(list, self->positions, self->count * sizeof *list);
    }
}

static void begin(World *self, const RobotList *turn) {
    const Schedule *schedule = self->setup->model.schedule;
    const size_t round = ++self->round;
    self->round_key = random_key(self->setup->seed, round);
    if (world_epoch_is_over(self)) {
        self->epoch++;
        self->epoch_began_in = round;
    }
    const bool had_faults = self->scripted || self->setup->model.has_byzantine;
    const uint8_t usual = schedule->wakes == WAKES_ALL ? schedule->phases[0] : 0;
    for (RobotState *robot = self->robots, *end = robot + self->count; robot < end; robot++) {
        robot->does = usual;
        robot->answered = robot->wants_to_move = robot->restored = false;
        robot->lost = robot->waited_for = false;
        if (had_faults) {
            robot->faults = (RoundFaults){0};
        }
    }
    if (self->whys) {
        memset(self->whys, 0, self->count * sizeof(Why));
    }
    self->scripted = self->displaced = self->bends_looks = self->bends_moves = false;
    self->moves_by_halves = turn || self->setup->model.turn_count;
    keep_positions(self, self->before);
    script_apply(self, NULL, NULL);
    keep_positions(self, self->departed);
    self->moved_in = self->displaced ? round - 1 : self->moved_in;
    if (!usual) {
        schedule_wake(self, turn);
    }
    sight_prepare(self);
    for (size_t i = 0; i < self->count; i++) {
        RobotState *robot = &self->robots[i];
        if (robot->abandoned) {
            robot->lost = robot_is_running(robot);
        }
        if (!robot->does) {
            continue;
        }
        robot->turn_in = round;
        // Where a turn is a whole cycle, a sleeper looks, and the trace shows what it would do.
        if (robot->faults.asleep && schedule_splits_cycles(schedule)) {
            robot->does = 0;
        } else if (robot->does & DOES_LOOK) {
            robot->frame = world_frame(self, i);
            robot->kept_apart = false;
        }
    }
    if (self->setup->model.bound) {
        bound_note_looks(self);
    }
    if (self->setup->model.has_byzantine) {
        byzantine_aim(self);
    }
}

void world_begin_round(World *self) { begin(self, NULL); }

void world_begin_turn(World *self, const RobotList *turn) { begin(self, turn); }

void world_restore_answer(World *self, size_t robot, Decision decision) {
    self->robots[robot].answered = self->robots[robot].restored = true;
    self->robots[robot].destination = decision.to;
    self->robots[robot].cycle.light = decision.light;
}

static double draw_fraction(const World *self, size_t robot, Purpose purpose) {
    Random random = random_from_key(self->round_key, robot, purpose);
    return random_fraction(&random);
}

static Place stop_short(const World *self, size_t robot, Place goal, Meetings *meetings) {
    const Model *model = &self->setup->model;
    Point from = self->positions[robot];
    size_t usual = self->robots[robot].byzantine ? STOP_NEVER : model->stop;
    size_t stop = self->robots[robot].faults.halted ? STOP_EARLIEST : usual;
    if (stop == STOP_NEVER || point_distance(from, goal.position) <= model->delta) {
        return goal;
    }
    double least = model->delta / point_distance(from, goal.position);
    double more = stop == STOP_RANDOM ? draw_fraction(self, robot, FOR_STOP) : 0;
    return meetings_join(meetings, point_between(from, goal.position, least + more * (1 - least)));
}

// Settles the robot's destination, and gives where its move will end.
static inline Place aim(World *self, size_t index, Meetings *meetings) {
    RobotState *robot = &self->robots[index];
    Place goal = {self->positions[index], self->shown[index]};
    bool lying = robot->faults.lying && !robot->restored;
    Point asked = lying ? robot->faults.lie : robot->destination;
    if (point_equal(asked, goal.position)) {
        // It stays.
    } else if (meetings->reach == 0) {
        goal = (Place){asked, lying ? robot->faults.shown_lie : world_to_global(self, asked)};
    } else if (lying || robot->restored || self->meets_any_aim) {
        goal = meetings_join(meetings, asked);
    } else {
        goal = meetings_join_answer(meetings, goal, robot);
    }
    robot->destination = goal.position = robot->restored ? asked : goal.position;
    robot->cycle.moving = !point_equal(goal.position, self->positions[index]);
    goal = self->setup->model.delta > 0 ? stop_short(self, index, goal, meetings) : goal;
    robot->cycle.end = goal.position;
    return goal;
}

static inline void begin_cycle(RobotState *robot, size_t round) {
    robot->wants_to_move = robot->cycle.moving;
    robot->cycle.looked_in = round;
    robot->cycle.light = robot->cycle.light == SAME_LIGHT ? robot->light : robot->cycle.light;
    robot->stayed_in = robot->cycle.moving ? 0 : round;
    robot->keeps_light = robot->cycle.light == robot->light;
}

static inline bool is_held(const RobotState *robot) {
    return robot_is_down(robot) || robot->faults.asleep;
}

// For a move that was decided in an earlier round, or that the script bends.
static Place advance(const World *self, size_t index, Meetings *meetings) {
    const RobotState *robot = &self->robots[index];
    Point to = robot->cycle.end;
    if (robot->does & DOES_PART_OF_MOVE) {
        double part = self->moves_by_halves ? 0.5 : draw_fraction(self, index, FOR_PART_OF_MOVE);
        to = point_between(self->positions[index], to, part);
    }
    to = self->bends_moves ? script_bend_move(self, index, to) : to;
    return robot->faults.lying && point_equal(to, robot->faults.lie) && meetings->reach == 0
               ? (Place){to, robot->faults.shown_lie}
               : meetings_join(meetings, to);
}

// Takes the robot's turn, but for the move itself. Returns whether it moves, and if so where to.
static inline bool take_turn(World *self, size_t index, Meetings *meetings, Place *next) {
    RobotState *robot = &self->robots[index];
    Cycle *cycle = &robot->cycle;
    const uint8_t does = robot->does;
    if (does & DOES_LOOK && !robot->answered) {
        robot->stayed_in = 0; // no cycle has begun, and it looks again in its next turn
        return false;
    }
    if (does & DOES_LOOK || (robot->faults.lying && cycle->phase > 0)) {
        *next = aim(self, index, meetings);
        robot->stayed_in = 0;
    }
    if (does & DOES_LOOK) {
        begin_cycle(robot, self->round);
    }
    if (cycle->light != robot->light && does & DOES_COMPUTE && !is_held(robot)) {
        robot->light = cycle->light;
        self->recoloured_in = robot->byzantine ? self->recoloured_in : self->round;
    }
    bool moves = does & (DOES_MOVE | DOES_PART_OF_MOVE) && cycle->moving && !is_held(robot);
    if (moves && (!(does & DOES_LOOK) || self->bends_moves)) {
        *next = advance(self, index, meetings);
    }
    if (does & DOES_MOVE) {
        bool counts = cycle->looked_in >= self->epoch_began_in && !robot->faults.asleep;
        robot->finished_in = counts ? self->epoch : robot->finished_in;
        cycle->phase = 0;
        cycle->moving = false;
    } else if (does) {
        cycle->phase++;
    }
    return moves && !point_equal(next->position, self->positions[index]);
}

static inline bool is_idle(const RobotState *robot) { return !robot->does && !robot->faults.lying; }

// Fills in `moves`, and returns how many there are. Nobody has moved yet.
static size_t take_turns(World *self) {
    Meetings meetings;
    meetings_begin(&meetings, self);
    if (meetings.reach > 0 && schedule_splits_cycles(self->setup->model.schedule)) {
        meetings_add_pending(&meetings, self);
    }
    Move *move = self->moves;
    for (size_t i = 0; i < self->count; i++) {
        move->robot = i;
        move += is_idle(&self->robots[i]) ? 0 : take_turn(self, i, &meetings, &move->to);
    }
    meetings_end(&meetings);
    return (size_t)(move - self->moves);
}

// Nothing waits for these to end. Gives how many moves are left.
static size_t make_byzantine_moves(World *self, size_t count) {
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        Move move = self->moves[left] = self->moves[i];
        if (self->robots[move.robot].byzantine) {
            self->positions[move.robot] = move.to.position;
            self->shown[move.robot] = move.to.shown;
        } else {
            left++;
        }
    }
    return left;
}

static void make_moves(World *self, size_t count) {
    count = self->setup->model.has_byzantine ? make_byzantine_moves(self, count) : count;
    double longest = 0;
    double travelled = self->travelled;
    for (const Move *move = self->moves; move < self->moves + count; move++) {
        double length = point_distance(self->positions[move->robot], move->to.position);
        travelled += length;
        longest = greater(longest, length);
        self->positions[move->robot] = move->to.position;
        self->shown[move->robot] = move->to.shown;
    }
    self->travelled = travelled;
    self->longest_move = longest;
    self->last_stride = count ? longest : self->last_stride;
    self->movers = count;
    self->moved_in = count ? self->round : self->moved_in;
}

void world_end_round(World *self) { make_moves(self, take_turns(self)); }

void world_restore_round(World *self, const Place *places) {
    take_turns(self);
    size_t count = 0;
    for (size_t i = 0; i < self->count; i++) {
        self->shown[i] = places[i].shown;
        self->moves[count] = (Move){i, places[i]};
        count += !point_equal(places[i].position, self->positions[i]);
    }
    make_moves(self, count);
}
