#include "scheduler/run/progress.h"

#include "common/bounds.h"
#include "common/geometry/coincident.h"
#include "common/memory.h"
#include "scheduler/world/meeting.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const char CAUSE_LOST[] = "lost";
const char CAUSE_ROUND_LIMIT[] = "round_limit";

// A round in which the extent grows by this factor counts as growing.
static const double GROWTH = 1.1;
// Of the extent: a robot this near to where it once was is back there.
static const double SAME_STATE = 2.3e-11;

Progress progress_new(const Scenario *scenario, const World *world) {
    return (Progress){.scenario = scenario,
                      .is_random = scenario->algorithm->is_random,
                      .outcome = OUTCOME_OPEN,
                      .round_limit = scenario->max_rounds,
                      .extent = world_start_extent(world),
                      .scratch = scratch_new(2 * world->count)};
}

void progress_free(Progress *progress) {
    world_destroy(&progress->checkpoint);
    free(progress->scratch.next);
    *progress = (Progress){0};
}

static void set_outcome(Progress *progress, Outcome outcome, const char *cause) {
    progress->outcome = outcome;
    progress->cause = cause;
    progress->outline.present = false;
}

void progress_reopen(Progress *progress, const World *world) {
    progress->outcome = OUTCOME_OPEN;
    progress->round_limit = world->round + progress->scenario->max_rounds;
}

void progress_interrupt(Progress *progress, const char *reason) {
    set_outcome(progress, OUTCOME_INTERRUPTED, NULL);
    snprintf(progress->reason, sizeof progress->reason, "%s", reason);
}

// Is true, so that a check can end in it.
PRINTF_LIKE(3) static bool give_up(Progress *progress, const char *cause, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(progress->reason, sizeof progress->reason, format, arguments);
    va_end(arguments);
    set_outcome(progress, OUTCOME_NOT_FORMED, cause);
    return true;
}

void progress_fail_on_loss(Progress *progress, const RobotList *lost) {
    give_up(progress, CAUSE_LOST, "robot%s %s %s lost, and --on-loss is fail",
            lost->count > 1 ? "s" : "", robot_names(lost->robots, lost->count).text,
            lost->count > 1 ? "were" : "was");
}

Evidence progress_evidence(const Progress *progress, const World *world) {
    return (Evidence){world, &progress->scenario->settings, progress->scratch};
}

static bool is_at_rest(const World *world, Rest rest) {
    size_t changed_in = rest == REST_OF_ALL && world->recoloured_in > world->moved_in
                            ? world->recoloured_in
                            : world->moved_in;
    for (size_t i = 0; i < world->count && rest != REST_NOT_NEEDED; i++) {
        const RobotState *robot = &world->robots[i];
        if (!robot_is_down(robot) &&
            (robot->stayed_in <= changed_in || (rest == REST_OF_ALL && !robot->keeps_light))) {
            return false;
        }
    }
    return true;
}

// Silence is never success: with no live robot left to answer, anything would look like rest.
static bool has_lost_too_many(Progress *progress, const World *world) {
    bool any_live = false;
    bool any_reachable = false;
    bool any_lost = false;
    for (size_t i = 0; i < world->count && !any_live; i++) {
        any_live |= !robot_is_down(&world->robots[i]);
        any_reachable |= robot_is_reachable(&world->robots[i]);
        any_lost |= !world->robots[i].crashed && !robot_is_reachable(&world->robots[i]);
    }
    if (!any_live && (any_lost || !any_reachable) && world->round >= world->last_step_round) {
        return give_up(progress, CAUSE_LOST, "no %srobot is left to answer",
                       any_reachable ? "live " : "");
    }
    RobotList lost =
        progress->fails_on_loss ? world_robots_where(world, robot_is_lost) : (RobotList){0};
    if (lost.count > 0) {
        progress_fail_on_loss(progress, &lost);
        free(lost.robots);
    }
    return lost.count > 0;
}

static bool has_outgrown_doubles(Progress *progress, const World *world, Box box) {
    double extent = point_distance(box.low, box.high);
    progress->growing_rounds =
        extent > GROWTH * progress->extent && !world->scripted ? progress->growing_rounds + 1 : 0;
    progress->extent = extent;
    double farthest = greater(point_length(box.low), point_length(box.high));
    double most_growth = progress->scenario->goal->most_growth;
    return (!(farthest < 1e10 * MAX_COORDINATE) ||
            (most_growth > 0 && extent > most_growth * world->scripted_extent)) &&
           give_up(progress, "grows", "the swarm grows without end");
}

static bool has_collision(Progress *progress, const World *world) {
    size_t pair[2];
    if (world->setup->meeting != MEET_NEVER ||
        !find_coincident(world->positions, world->count, pair, progress->scratch)) {
        return false;
    }
    // A live robot can still walk away from a crashed one.
    if (robot_is_down(&world->robots[pair[0]]) != robot_is_down(&world->robots[pair[1]]) &&
        !is_at_rest(world, REST_OF_PLACES)) {
        return false;
    }
    return give_up(progress, "collision", "robots %zu and %zu are at one place, and cannot part",
                   pair[0], pair[1]);
}

// Halve a gap 53 times and it is 0, so a swarm that only converges would seem to gather.
static bool has_shrunk_to_rounding(Progress *progress, const World *world, Box all) {
    if (world->setup->meeting == MEET_NEVER || world->movers == 0 ||
        progress->scenario->goal->rest == REST_NOT_NEEDED) {
        return false;
    }
    Box live;
    double floor = meeting_floor(all);
    return world->longest_move <= floor && world_live_box(world, &live) &&
           point_distance(live.low, live.high) <= floor &&
           give_up(progress, "converges",
                   "the robots only converge: by round %zu they are so close that rounding would "
                   "decide whether they meet",
                   world->round);
}

static bool rests_by_rounding(Progress *progress, const World *world) {
    for (size_t i = 0; i < world->count; i++) {
        if (world->robots[i].kept_apart && !robot_is_down(&world->robots[i])) {
            return is_at_rest(world, REST_OF_ALL) &&
                   give_up(progress, "converges",
                           "the robots only converge: by round %zu robot %zu is so close to "
                           "another that rounding would decide whether they meet",
                           world->round, i);
        }
    }
    return false;
}

static bool is_met(Progress *progress, const World *world) {
    const Goal *goal = progress->scenario->goal;
    Evidence evidence = progress_evidence(progress, world);
    Outline outline = {0};
    if (!is_at_rest(world, goal->rest) || !goal->is_met(&evidence, &outline)) {
        return false;
    }
    progress->outcome = OUTCOME_FORMED;
    progress->outline = outline;
    return true;
}

static bool is_impossible(Progress *progress, const World *world) {
    const Goal *goal = progress->scenario->goal;
    Evidence evidence = progress_evidence(progress, world);
    bool impossible = goal->is_impossible &&
                      goal->is_impossible(&evidence, progress->reason, sizeof progress->reason);
    if (impossible) {
        set_outcome(progress, OUTCOME_UNSOLVABLE, "no_pattern");
    }
    return impossible;
}

static bool is_same_state(const World *a, const World *b, double reach) {
    const Model *model = &a->setup->model;
    bool same = model_turn_in(model, a->round + 1) == model_turn_in(model, b->round + 1);
    for (size_t i = 0; same && i < a->count; i++) {
        const Cycle *one = &a->robots[i].cycle;
        const Cycle *other = &b->robots[i].cycle;
        same = point_distance(a->positions[i], b->positions[i]) <= reach &&
               a->robots[i].light == b->robots[i].light && one->phase == other->phase &&
               (one->phase == 0 ||
                (one->light == other->light && point_distance(one->end, other->end) <= reach));
    }
    return same;
}

// Only where nothing that is drawn could break out of it.
static void watch_for_cycles(Progress *progress, const World *world) {
    const Model *model = &world->setup->model;
    size_t age = world->round - progress->checkpoint_round;
    if ((model->schedule->wakes != WAKES_ALL && !model->repeat_from) ||
        (model->delta > 0 && model->stop == STOP_RANDOM)) {
        return;
    }
    // Rest takes a while to be seen, and until then a swarm that stands still is not cycling.
    bool changed = world->moved_in > progress->checkpoint_round ||
                   world->recoloured_in > progress->checkpoint_round;
    if (progress->checkpoint_round && changed &&
        is_same_state(world, progress->checkpoint, SAME_STATE * progress->extent)) {
        give_up(progress, "cycles",
                "the run cycles: after round %zu the robots are back where round %zu left them",
                world->round, progress->checkpoint_round);
    } else if (!progress->checkpoint_round || age >= progress->checkpoint_age_limit) {
        progress->checkpoint_age_limit = progress->checkpoint_round ? 2 * age : 2;
        progress->checkpoint_round = world->round;
        if (progress->checkpoint) {
            world_assign(progress->checkpoint, world);
        } else {
            progress->checkpoint = world_copy(world);
        }
    }
}

// Only once the script has no more to say: until then, anything may yet change.
static void judge(Progress *progress, const World *world) {
    const Goal *goal = progress->scenario->goal;
    if (has_collision(progress, world) ||
        (goal->rest != REST_NOT_NEEDED && rests_by_rounding(progress, world)) ||
        is_met(progress, world) || is_impossible(progress, world) || world->scripted ||
        progress->is_random) {
        return;
    }
    if (is_at_rest(world, REST_OF_ALL)) {
        give_up(progress, "stalled", "the run stalled: nobody moves, yet %s", goal->unmet_text);
    } else if (goal->most_growing_rounds && progress->growing_rounds >= goal->most_growing_rounds &&
               model_is_papers(&world->setup->model)) {
        give_up(progress, "grows", "the swarm grows without end");
    } else {
        watch_for_cycles(progress, world);
    }
}

static void reach_limit(Progress *progress, const World *world) {
    const Goal *goal = progress->scenario->goal;
    Evidence evidence = progress_evidence(progress, world);
    Outline outline = {0};
    if (progress->unconfirmed) {
        give_up(progress, CAUSE_ROUND_LIMIT,
                "the goal is met after round %zu, the last that max_rounds allows, but the robots "
                "would not keep it",
                world->round);
    } else if (goal->rest == REST_OF_PLACES && goal->is_met(&evidence, &outline) &&
               outline.present) {
        give_up(progress, CAUSE_ROUND_LIMIT,
                "the robots are on the %s after round %zu, the last that max_rounds allows; %s "
                "would confirm it, if they stay",
                SHAPE_NAMES[outline.conic.shape], world->round,
                world->setup->model.schedule == SCHEDULES ? "one more round" : "more rounds");
    } else {
        give_up(progress, CAUSE_ROUND_LIMIT,
                "the robots had not %s by round %zu, the last that max_rounds allows",
                goal->rest == REST_NOT_NEEDED ? "met the goal" : "come to rest", world->round);
    }
}

static void add_diagnosis(Progress *progress, const World *world) {
    char text[400] = "";
    Evidence evidence = progress_evidence(progress, world);
    const Algorithm *algorithm = progress->scenario->algorithm;
    if (algorithm->waits_for) {
        View view = {world->setup->faults, world->positions, world->count, .random = -1};
        const char *waits = algorithm->waits_for(&view, progress->scratch);
        snprintf(text, sizeof text, "%s", waits ? waits : "");
    } else {
        progress->scenario->goal->diagnose(&evidence, text, sizeof text);
    }
    size_t used = strlen(progress->reason);
    snprintf(progress->reason + used, sizeof progress->reason - used, "%s%s", text[0] ? "; " : "",
             text);
}

void progress_update(Progress *progress, const World *world) {
    set_outcome(progress, OUTCOME_OPEN, NULL);
    progress->unconfirmed = false;
    if (world->movers > 0 || world->displaced) {
        progress->last_moving_round = world->round;
        progress->last_moving_epoch = world->epoch;
    }
    if (has_lost_too_many(progress, world)) {
        return;
    }
    progress->checkpoint_round = world->scripted ? 0 : progress->checkpoint_round;
    Box box = box_around(world->positions, world->count);
    if (!has_outgrown_doubles(progress, world, box) &&
        !has_shrunk_to_rounding(progress, world, box) && world->round >= world->last_step_round) {
        judge(progress, world);
    }
    if (progress->outcome == OUTCOME_OPEN && world->round >= progress->round_limit) {
        reach_limit(progress, world);
    }
    if (progress->outcome == OUTCOME_NOT_FORMED && progress->scenario->goal->diagnose) {
        add_diagnosis(progress, world);
    }
}

void progress_unconfirm(Progress *progress, const World *world) {
    set_outcome(progress, OUTCOME_OPEN, NULL);
    progress->unconfirmed = true;
    if (world->round >= progress->round_limit) {
        reach_limit(progress, world);
    }
}
