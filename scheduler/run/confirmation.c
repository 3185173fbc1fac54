#include "scheduler/run/confirmation.h"

#include "scheduler/world/meeting.h"
#include "scheduler/world/round.h"

// Robots that may toss coins get the lowest and the highest. At rest, they then get coins from in
// between: so many in all, and so many each unless they all see the same.
enum { EXTREME_TOSSES = 2, TOSSES_IN_ALL = 24, TOSSES_EACH = 6 };
static const double LOWEST_COIN = 0x1p-30;
// Lights that go on changing are followed for two epochs a colour, up to this many.
enum { MOST_EPOCHS = 64 };
// An epoch never ends for a robot that is never woken. It gets the time for this many steps, and
// this many rounds for a step at most.
enum { PATIENCE = 8, MOST_IDLE = 1000, MOST_IDLE_A_ROBOT = 100 };

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

static size_t lap_of(const Model *model) {
    return model->repeat_from ? model->turn_count - model->repeat_from + 1 : 0;
}

static size_t longest_epoch(const World *world) {
    const Model *model = &world->setup->model;
    size_t idle = least(model->max_idle, MOST_IDLE + MOST_IDLE_A_ROBOT * world->count);
    size_t wait = model->repeat_from ? lap_of(model) : idle + 1;
    return model->schedule->wakes == WAKES_ALL ? 1 : PATIENCE * wait;
}

// Shrinking further would merge the robots, and put a look to them that they would never get.
static bool is_down_to_rounding(const Progress *progress, const World *world) {
    double size = progress->scenario->goal->closeness ? world_live_extent(world) : 0;
    return size > 0 && size <= meeting_floor(box_around(world->positions, world->count));
}

static size_t tosses_for(const Progress *progress, const World *world) {
    if (progress->scenario->goal->rest == REST_NOT_NEEDED) {
        return EXTREME_TOSSES;
    }
    size_t each = (TOSSES_IN_ALL + world->count - 1) / world->count;
    bool alike = points_extent(world->positions, world->count) == 0;
    return EXTREME_TOSSES + (alike || each > TOSSES_EACH ? each : TOSSES_EACH);
}

static void begin_epoch(Confirmation *self) {
    World *world = self->world;
    self->epoch_from = world->round;
    world->epoch++;
    world->epoch_began_in = world->round + 1;
    if (self->epochs == 0 || self->tosses == 0) {
        return;
    }
    double spread = (double)(self->epochs * world->count);
    world->coin = self->epochs == 1 ? LOWEST_COIN : self->epochs == 2 ? 1 - LOWEST_COIN : spread;
}

bool confirmation_begin(Confirmation *self, const Progress *progress, const World *world) {
    const Model *model = &world->setup->model;
    Rest rest = progress->scenario->goal->rest;
    // A rule that has stayed stays again, until a light changes.
    bool is_settled = rest == REST_OF_ALL || (rest == REST_OF_PLACES && !model->colours);
    if ((is_settled && !progress->is_random && !model_is_restless(model)) ||
        is_down_to_rounding(progress, world)) {
        return false;
    }
    // Turns that do not repeat may still lead to where an invariant breaks.
    size_t lead_in = model->repeat_from                       ? model->repeat_from - 1
                     : scenario_can_break(progress->scenario) ? model->turn_count
                                                              : 0;
    size_t listed = lead_in > world->round ? lead_in : world->round;
    *self = (Confirmation){.world = world_copy(world),
                           .turns_end = listed + lap_of(model),
                           .tosses = progress->is_random ? tosses_for(progress, world) : 0};
    begin_epoch(self);
    return true;
}

static bool keeps_goal(const Progress *progress, const World *world, const Ruling *ruling) {
    Rest rest = progress->scenario->goal->rest;
    Evidence evidence = progress_evidence(progress, world);
    evidence.ruling = ruling;
    // A judge may go by the lights, which change while robots rest.
    bool may_be_lost = rest == REST_NOT_NEEDED || ruling;
    Judgement judged;
    judge(&evidence, JUDGE_INVARIANTS | (may_be_lost ? JUDGE_PLACES : 0), &judged);
    bool moves = world->movers > 0;
    bool recolours = false;
    for (const RobotState *robot = world->robots; robot < world->robots + world->count; robot++) {
        moves |= robot->answered && robot_is_correct(robot) &&
                 (robot->wants_to_move || robot->kept_apart);
        recolours |= robot->answered && robot_is_correct(robot) && !robot->keeps_light;
    }
    return !judged.cause && (judged.met || !may_be_lost) && !rest_is_broken(rest, moves, recolours);
}

// Silence confirms nothing. The run's next round finds the same robots missing.
static bool has_new_losses(const World *world, const World *own) {
    bool any = false;
    for (size_t i = 0; i < world->count; i++) {
        any |= world->robots[i].lost && !own->robots[i].lost;
    }
    return any;
}

Keeping confirmation_review(Confirmation *self, const Progress *progress, const World *own,
                            const Ruling *ruling) {
    World *world = self->world;
    if (has_new_losses(world, own)) {
        return GOAL_LOST;
    }
    if (!keeps_goal(progress, world, ruling)) {
        self->lost_in = world->coin == 0 ? world->round : 0;
        return GOAL_LOST;
    }
    bool needs_rest = progress->scenario->goal->rest != REST_NOT_NEEDED;
    if (is_down_to_rounding(progress, world)) {
        return GOAL_KEPT;
    }
    size_t since = self->turns_end > self->epoch_from ? self->turns_end : self->epoch_from;
    if (world->round < since ||
        (!world_epoch_is_over(world) && world->round < since + longest_epoch(world))) {
        return GOAL_KEPT_SO_FAR;
    }
    bool lights_change = needs_rest && world->recoloured_in > self->epoch_from &&
                         self->epochs < least(2 * world->setup->model.colours, MOST_EPOCHS);
    if (self->epochs++ >= self->tosses && !lights_change) {
        return GOAL_KEPT;
    }
    begin_epoch(self);
    return GOAL_KEPT_SO_FAR;
}
