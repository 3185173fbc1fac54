// Each action only marks the robot. The world and the swarm act on the marks, so a run that is
// resumed or replayed needs no record but its script.
#include "scheduler/world/action.h"

#include "scheduler/world/random.h"

static bool is_up(const Robot *robot) {
    return !robot->crashed && robot->process == PROCESS_RUNNING;
}
static bool is_crashed(const Robot *robot) { return robot->crashed; }
static bool is_frozen(const Robot *robot) { return robot->process == PROCESS_FROZEN; }
static bool is_running(const Robot *robot) { return robot->process == PROCESS_RUNNING; }
static bool is_not_crashed(const Robot *robot) { return !robot->crashed; }
static bool is_not_killed(const Robot *robot) { return robot->process != PROCESS_KILLED; }

static bool is_anyone(const Robot *robot) {
    (void)robot;
    return true;
}

// Defines an action that is one statement about `self`, the robot, and `step`.
#define MARK(name, statement)                                                                      \
    static void name(World *world, const Step *step, size_t robot) {                               \
        Robot *self = &world->robots[robot];                                                       \
        (void)step;                                                                                \
        statement;                                                                                 \
    }

MARK(crash, self->crashed = true)
MARK(recover, self->crashed = false)
MARK(fall_asleep, self->faults.asleep = true)
MARK(shorten, self->faults.shortfall = 1 - step->amount)
MARK(add_noise, self->faults.noise = step->amount)
MARK(kill_process, self->process = PROCESS_KILLED)
MARK(freeze, self->process = is_running(self) ? PROCESS_FROZEN : self->process)
MARK(thaw, self->process = is_frozen(self) ? PROCESS_RUNNING : self->process)
MARK(drop, self->faults.dropped[step->message] = true)
MARK(delay, self->faults.delay[step->message] = step->amount / 1e3)
MARK(duplicate, self->faults.duplicated[step->message] = true)
MARK(cut_off, self->faults.cut_off = true)

static void restart(World *world, const Step *step, size_t robot) {
    (void)step;
    world->robots[robot].process = PROCESS_RUNNING;
    world->robots[robot].restarts++;
}

// The step's points in turn, one a round; with none, anywhere in the box around the start.
static void aim(World *world, const Step *step, size_t robot, Point *position, Point *shown) {
    if (step->point_count == 0) {
        Random random = random_for(world->scenario->seed, world->round, robot, FOR_STRAY);
        Box box = world->start_box;
        position->x = box.low.x + (box.high.x - box.low.x) * random_fraction(&random);
        position->y = box.low.y + (box.high.y - box.low.y) * random_fraction(&random);
        *shown = world_to_global(world, *position);
        return;
    }
    Point given = step->points[(world->round - step->round) % step->point_count];
    *position = step->relative ? point_add(world->positions[robot], given)
                               : point_sub(given, world->origin);
    *shown = step->relative ? world_to_global(world, *position) : given;
    world->scripted_extent =
        greater(world->scripted_extent, point_distance(*position, world->start_box.low));
}

static void lie(World *world, const Step *step, size_t robot) {
    RoundFaults *faults = &world->robots[robot].faults;
    faults->lying = true;
    aim(world, step, robot, &faults->lie, &faults->shown_lie);
}

static void displace(World *world, const Step *step, size_t robot) {
    Point before = world->positions[robot];
    aim(world, step, robot, &world->positions[robot], &world->shown[robot]);
    world->displaced |= !point_equal(before, world->positions[robot]);
}

const Action ACTIONS[] = {
    {"crash", crash, is_not_crashed, LASTS_FOR_GOOD, recover, .undo_name = "recover"},
    {"recover", recover, is_crashed, .span = LASTS_FOR_GOOD},
    {"sleep", fall_asleep, .suits = is_up},
    {"shorten", shorten, is_up, .amount = {"fraction", 0.5, 1}},
    {"noise", add_noise, is_up, .amount = {"sigma", 1e-3, 1}},
    {"byzantine", lie, is_up, .takes_points = true},
    {"displace", displace, is_anyone, .takes_points = true},
    {"kill", kill_process, is_not_killed, LASTS_FOR_GOOD, restart, "restart",
     .need = NEEDS_OWN_PROCESSES},
    {"freeze", freeze, is_running, LASTS_FOR_GOOD, thaw, "thaw", .need = NEEDS_OWN_PROCESSES},
    {"thaw", thaw, is_frozen, LASTS_FOR_GOOD, .need = NEEDS_OWN_PROCESSES},
    {"restart", restart, is_anyone, .need = NEEDS_OWN_PROCESSES},
    {"drop", drop, is_running, .takes_message = true},
    {"delay", delay, is_running, .need = NEEDS_SOCKETS, .amount = {"ms", 100, 600000},
     .takes_message = true},
    {"duplicate", duplicate, is_running, .need = NEEDS_SOCKETS, .takes_message = true},
    {"cut", cut_off, .suits = is_running},
    {.name = NULL},
};
