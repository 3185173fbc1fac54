#include "scheduler/world/round.h"

#include "scheduler/world/frames.h"
#include "scheduler/world/meeting.h"
#include "scheduler/world/schedule.h"
#include "scheduler/world/script.h"
#include "scheduler/world/sight.h"

// An epoch ends when every live robot has finished a cycle that it began in it.
static bool epoch_is_over(const World *self) {
    for (size_t i = 0; i < self->count; i++) {
        if (self->robots[i].finished_in != self->epoch && !robot_is_down(&self->robots[i])) {
            return false;
        }
    }
    return true;
}

static void begin(World *self, const RobotList *turn) {
    self->round++;
    if (epoch_is_over(self)) {
        self->epoch++;
        self->epoch_began_in = self->round;
    }
    for (size_t i = 0; i < self->count; i++) {
        RobotState *robot = &self->robots[i];
        robot->does = 0;
        robot->restored = robot->lost = robot->waited_for = robot->answered = robot->wants_to_move =
            false;
        if (self->scripted) {
            robot->faults = (RoundFaults){0};
        }
    }
    self->scripted = self->displaced = false;
    self->moves_by_halves = turn || self->setup->model.turn_count;
    self->movers = 0;
    self->longest_move = 0;
    script_apply(self, NULL, NULL);
    self->moved_in = self->displaced ? self->round - 1 : self->moved_in;
    schedule_wake(self, turn);
    sight_prepare(self);
    bool split = schedule_splits_cycles(self->setup->model.schedule);
    for (size_t i = 0; i < self->count; i++) {
        RobotState *robot = &self->robots[i];
        robot->lost = robot->abandoned && robot_is_running(robot);
        robot->stepped_in = robot->does ? self->round : robot->stepped_in;
        // Where a step is a whole cycle, a sleeper looks, and the trace shows what it would do.
        robot->does = split && robot->faults.asleep ? 0 : robot->does;
        if (robot->does & DOES_LOOK) {
            robot->frame = world_frame(self, i);
        }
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
    Random random = random_for(self->setup->seed, self->round, robot, purpose);
    return random_fraction(&random);
}

static Point end_of_move(const World *self, size_t robot, Meetings *meetings) {
    const Model *model = &self->setup->model;
    Point from = self->positions[robot];
    Point to = self->robots[robot].destination;
    Stop stop = self->robots[robot].faults.halted ? STOP_EARLIEST : model->stop;
    if (model->delta == 0 || stop == STOP_NEVER || point_distance(from, to) <= model->delta) {
        return to;
    }
    double least = model->delta / point_distance(from, to);
    double more = stop == STOP_RANDOM ? draw_fraction(self, robot, FOR_STOP) : 0;
    return meetings_join(meetings, point_between(from, to, least + more * (1 - least))).position;
}

static inline void aim(World *self, size_t index, Meetings *meetings) {
    RobotState *robot = &self->robots[index];
    Point at = self->positions[index];
    bool lying = robot->faults.lying && !robot->restored;
    robot->destination = lying ? robot->faults.lie : robot->destination;
    if (meetings->reach > 0 && !point_equal(robot->destination, at)) {
        Point place = meetings_join(meetings, robot->destination).position;
        robot->destination = robot->restored ? robot->destination : place;
    }
    robot->cycle.moving = !point_equal(robot->destination, at);
    robot->cycle.end = end_of_move(self, index, meetings);
}

// A look that brings no answer begins no cycle: the robot looks again in its next turn.
static inline void begin_cycle(World *self, size_t index, Meetings *meetings) {
    RobotState *robot = &self->robots[index];
    if (!robot->answered) {
        robot->does = 0;
        robot->stayed_in = 0;
        return;
    }
    aim(self, index, meetings);
    robot->wants_to_move = robot->cycle.moving;
    robot->cycle.looked_in = self->round;
    robot->cycle.light = robot->cycle.light == SAME_LIGHT ? robot->light : robot->cycle.light;
    robot->stayed_in = robot->cycle.moving ? 0 : self->round;
    robot->keeps_light = robot->cycle.light == robot->light;
}

static bool is_held(const RobotState *robot) {
    return robot_is_down(robot) || robot->faults.asleep;
}

static inline Place next_place(const World *self, size_t index, Meetings *meetings) {
    const RobotState *robot = &self->robots[index];
    Place here = {self->positions[index], self->shown[index]};
    if (!(robot->does & (DOES_MOVE | DOES_PART_OF_MOVE)) || !robot->cycle.moving ||
        is_held(robot)) {
        return here;
    }
    Point to = robot->cycle.end;
    if (robot->does & DOES_PART_OF_MOVE) {
        double part = self->moves_by_halves ? 0.5 : draw_fraction(self, index, FOR_PART_OF_MOVE);
        to = point_between(here.position, to, part);
    }
    to = self->scripted ? script_bend_move(self, index, to) : to;
    if (point_equal(to, here.position)) {
        return here;
    }
    if (meetings->reach == 0 && robot->faults.lying && point_equal(to, robot->faults.lie)) {
        return (Place){to, robot->faults.shown_lie};
    }
    return meetings_join(meetings, to);
}

// Takes in the answers, and works out where everyone gets to. Nobody has moved yet.
static void plan_moves(World *self) {
    Meetings meetings;
    meetings_begin(&meetings, self);
    bool split = schedule_splits_cycles(self->setup->model.schedule);
    for (size_t i = 0; split && i < self->count; i++) {
        const Cycle *cycle = &self->robots[i].cycle;
        if (cycle->moving) {
            meetings_join(&meetings, cycle->end); // whoever aims there later finds it
        }
    }
    for (size_t i = 0; i < self->count; i++) {
        RobotState *robot = &self->robots[i];
        if (robot->does & DOES_LOOK) {
            begin_cycle(self, i, &meetings);
        } else if (robot->faults.lying && robot->cycle.phase > 0) {
            aim(self, i, &meetings);
            robot->stayed_in = 0;
        }
    }
    for (size_t i = 0; i < self->count; i++) {
        self->next[i] = next_place(self, i, &meetings);
    }
    meetings_end(&meetings);
}

static inline void take_step(World *self, RobotState *robot) {
    Cycle *cycle = &robot->cycle;
    if (robot->does & DOES_COMPUTE && cycle->light != robot->light && !is_held(robot)) {
        robot->light = cycle->light;
        self->recoloured_in = self->round;
    }
    cycle->phase++;
    if (robot->does & DOES_MOVE) {
        bool counts = cycle->looked_in >= self->epoch_began_in && !robot->faults.asleep;
        robot->finished_in = counts ? self->epoch : robot->finished_in;
        cycle->phase = 0;
        cycle->moving = false;
    }
}

static void make_moves(World *self, const Place *places) {
    for (size_t i = 0; i < self->count; i++) {
        if (!point_equal(places[i].position, self->positions[i])) {
            double length = point_distance(self->positions[i], places[i].position);
            self->travelled += length;
            self->longest_move = greater(self->longest_move, length);
            self->movers++;
            self->moved_in = self->round;
        }
        self->positions[i] = places[i].position;
        self->shown[i] = places[i].shown;
        if (self->robots[i].does) {
            take_step(self, &self->robots[i]);
        }
    }
}

void world_end_round(World *self) {
    plan_moves(self);
    make_moves(self, self->next);
}

void world_restore_round(World *self, const Place *places) {
    plan_moves(self);
    make_moves(self, places);
}
