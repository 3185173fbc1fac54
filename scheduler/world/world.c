// Moves: rigid, unless a fault says otherwise, and suppressed for crashed robots.
#include "scheduler/world/world.h"

#include "common/geometry/tolerance.h"
#include "common/memory.h"
#include "scheduler/world/script.h"

// A swarm this many times its own size away from (0, 0) gets an origin of its own.
static const double FAR_AWAY = 8;
enum { MOST_MEETING_PLACES = 8 };

World *world_new(const Scenario *scenario) {
    size_t count = scenario->count;
    World *self = allocate(1, sizeof *self);
    *self = (World){.scenario = scenario,
                    .count = count,
                    .positions = allocate(count, sizeof(Point)),
                    .shown = allocate(count, sizeof(Point)),
                    .robots = allocate(count, sizeof(Robot))};
    if (point_length(scenario->positions[0]) >
        FAR_AWAY * points_extent(scenario->positions, count)) {
        self->origin = scenario->positions[0];
    }
    for (size_t i = 0; i < count; i++) {
        self->shown[i] = scenario->positions[i];
        self->positions[i] = point_sub(scenario->positions[i], self->origin);
    }
    self->start_box = box_around(self->positions, count);
    self->scripted_extent = point_distance(self->start_box.low, self->start_box.high);
    for (size_t i = 0; i < scenario->crashed.count; i++) {
        self->robots[scenario->crashed.robots[i]].crashed = true;
    }
    for (size_t i = 0; i < scenario->step_count; i++) {
        script_add(self, &scenario->script[i], false);
    }
    return self;
}

void world_destroy(World **self) {
    if (*self) {
        script_free(*self);
        free((*self)->positions);
        free((*self)->shown);
        free((*self)->robots);
        free(*self);
        *self = NULL;
    }
}

void world_begin_round(World *self) {
    self->round++;
    for (size_t i = 0; i < self->count; i++) {
        Robot *robot = &self->robots[i];
        robot->lost = robot->waited_for = robot->answered = robot->wants_to_move = false;
        if (self->scripted) {
            robot->faults = (RoundFaults){0};
        }
    }
    self->scripted = self->displaced = self->restless = false;
    self->complete = true;
    self->movers = 0;
    script_apply(self);
}

bool world_wants_look(const World *self, size_t robot) {
    const Robot *state = &self->robots[robot];
    return state->process == PROCESS_RUNNING && !state->lost && !state->faults.cut_off &&
           !state->faults.dropped[MESSAGE_LOOK];
}

void world_answer(World *self, size_t robot, Point move) {
    Robot *state = &self->robots[robot];
    if (state->faults.dropped[MESSAGE_MOVE]) {
        return;
    }
    state->answered = true;
    state->destination = state->faults.lying ? state->faults.lie : frame_out(&state->frame, move);
    state->wants_to_move = !point_equal(state->destination, self->positions[robot]);
}

Point world_shown_destination(const World *self, size_t robot) {
    const Robot *state = &self->robots[robot];
    if (point_equal(state->destination, self->positions[robot])) {
        return self->shown[robot];
    }
    return world_to_global(self, state->destination);
}

// Robots that aim at one place land a rounding error apart, and a point has no scale to judge that
// by: they would see a fresh swarm. So all get the same doubles: those of a robot already there.
typedef struct {
    Point position, shown;
} MeetingPlace;

typedef struct {
    MeetingPlace places[MOST_MEETING_PLACES];
    size_t count;
    double reach; // squared
} Meetings;

static MeetingPlace meeting_place_at(const World *self, Point aim, double reach) {
    MeetingPlace place = {aim, world_to_global(self, aim)};
    bool found = false;
    for (size_t i = 0; i < self->count; i++) {
        if (point_distance_squared(self->positions[i], aim) <= reach &&
            (!found || robot_is_down(&self->robots[i]))) {
            place = (MeetingPlace){self->positions[i], self->shown[i]};
            found = true;
        }
    }
    return place;
}

static const MeetingPlace *meeting_near(const Meetings *meetings, Point aim) {
    for (size_t i = 0; i < meetings->count; i++) {
        if (point_distance_squared(meetings->places[i].position, aim) <= meetings->reach) {
            return &meetings->places[i];
        }
    }
    return NULL;
}

static void find_meetings(World *self, Meetings *meetings) {
    double reach = ON_PATTERN * points_extent(self->positions, self->count);
    meetings->reach = reach * reach;
    for (size_t i = 0; i < self->count; i++) {
        Robot *robot = &self->robots[i];
        if (!robot->wants_to_move) {
            continue;
        }
        const MeetingPlace *place = meeting_near(meetings, robot->destination);
        if (!place && meetings->count < MOST_MEETING_PLACES) {
            meetings->places[meetings->count] =
                meeting_place_at(self, robot->destination, meetings->reach);
            place = &meetings->places[meetings->count++];
        }
        if (place) {
            robot->destination = place->position;
            robot->wants_to_move = !point_equal(place->position, self->positions[i]);
        }
    }
}

static void move_robot(World *self, size_t index, const Meetings *meetings) {
    const Robot *robot = &self->robots[index];
    Point from = self->positions[index];
    Point to = robot->destination;
    if (robot->faults.shortfall > 0) {
        to = point_between(from, to, 1 - robot->faults.shortfall);
    }
    if (point_equal(to, from)) {
        return;
    }
    const MeetingPlace *place = meeting_near(meetings, to);
    self->positions[index] = to;
    if (place && point_equal(place->position, to)) {
        self->shown[index] = place->shown;
    } else {
        bool as_told = robot->faults.lying && point_equal(to, robot->faults.lie);
        self->shown[index] = as_told ? robot->faults.shown_lie : world_to_global(self, to);
    }
    self->travelled += point_distance(from, to);
    self->movers++;
}

// Returns whether the robot is free to move.
static bool tally(World *self, const Robot *robot) {
    if (robot_is_down(robot)) {
        return false;
    }
    self->complete &= robot->answered;
    self->restless |= robot->wants_to_move;
    return robot->wants_to_move && !robot->faults.asleep;
}

void world_end_round(World *self) {
    Meetings meetings;
    meetings.count = 0;
    if (self->scenario->faults == 1 || self->scenario->goal == GOAL_NONE) {
        find_meetings(self, &meetings);
    }
    for (size_t i = 0; i < self->count; i++) {
        if (tally(self, &self->robots[i])) {
            move_robot(self, i, &meetings);
        }
    }
}

void world_restore_round(World *self, const Point *positions, const Point *shown,
                         const Point *shown_destinations) {
    for (size_t i = 0; i < self->count; i++) {
        Robot *robot = &self->robots[i];
        bool moved = !point_equal(positions[i], self->positions[i]);
        robot->answered = point_finite(shown_destinations[i]);
        robot->wants_to_move =
            moved || (robot->answered && !point_equal(shown_destinations[i], self->shown[i]));
        robot->destination = robot->wants_to_move && robot->answered
                                 ? point_sub(shown_destinations[i], self->origin)
                                 : positions[i];
        tally(self, robot);
        self->movers += moved;
        self->travelled += point_distance(self->positions[i], positions[i]);
        self->positions[i] = positions[i];
        self->shown[i] = shown[i];
    }
}
