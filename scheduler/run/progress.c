#include "scheduler/run/progress.h"

#include "common/memory.h"
#include "scheduler/world/state_distance.h"

#include <stdio.h>
#include <string.h>

// A round in which the extent grows by this factor counts as growing.
static const double GROWTH = 1.1;

Evidence progress_evidence(const Progress *progress, const World *world) {
    return (Evidence){scenario_problem(progress->scenario), world, progress->scratch,
                      .ruling = progress->rulings ? &progress->rulings->last : NULL};
}

static void settle_outcome(Progress *progress) {
    Cause cause = progress->judged.cause;
    if (cause == CAUSE_NONE) {
        progress->outcome = progress->judged.met ? OUTCOME_FORMED : OUTCOME_OPEN;
    } else {
        progress->outcome = outcome_of_cause(cause);
    }
}

static void judge_start(Progress *progress, const World *world) {
    Evidence evidence = progress_evidence(progress, world);
    evidence.measures = &progress->measures;
    judge(&evidence, JUDGE_INVARIANTS, &progress->judged);
    settle_outcome(progress);
}

Progress progress_new(const Scenario *scenario, const World *world) {
    Progress progress = {.scenario = scenario,
                         .is_random = scenario->algorithm->is_random,
                         .round_limit = scenario->max_rounds,
                         .extent = world_start_extent(world),
                         .scratch = scratch_new(2 * world->count)};
    progress.rulings = scenario->judge.present ? allocate(1, sizeof(Rulings)) : NULL;
    judge_start(&progress, world);
    return progress;
}

bool progress_ask_judge(const Progress *progress, const World *world, Ruling *ruling,
                        Error *error) {
    Scratch scratch = progress->scratch;
    Standing standing = standing_of(world, &scratch);
    if (users_judge_ask(&progress->scenario->judge, &standing, ruling, error)) {
        return true;
    }
    return error->status == STATUS_BROKEN &&
           (world->round ? error_within(error, "round %zu", world->round)
                         : error_within(error, "at the start"));
}

void progress_take_ruling(Progress *progress, const World *world, const Ruling *ruling) {
    Rulings *rulings = progress->rulings;
    rulings->last = *ruling;
    if (ruling->measures.count > 0) {
        rulings->measures = ruling->measures;
    }
    if (!rulings->has_start) {
        rulings->has_start = true;
        rulings->start = *ruling;
        judge_start(progress, world);
    }
}

Measures progress_measures(const Progress *progress) {
    Measures all = progress->rulings ? progress->rulings->measures : (Measures){0};
    for (size_t i = 0; i < progress->measures.count; i++) {
        measures_set(&all, progress->measures.items[i].name, progress->measures.items[i].value);
    }
    return all;
}

void progress_free(Progress *progress) {
    world_destroy(&progress->checkpoint);
    free(progress->rulings);
    free(progress->scratch.next);
    *progress = (Progress){0};
}

void progress_reopen(Progress *progress, const World *world) {
    progress->outcome = OUTCOME_OPEN;
    progress->round_limit = world->round + progress->scenario->max_rounds;
}

void progress_interrupt(Progress *progress, const char *reason) {
    judgement_end(&progress->judged, CAUSE_NONE, "%s", reason);
    progress->outcome = OUTCOME_INTERRUPTED;
}

void progress_fail_on_loss(Progress *progress, const RobotList *lost) {
    judgement_end(&progress->judged, CAUSE_LOST, "robot%s %s %s lost, and --on-loss is fail",
                  lost->count > 1 ? "s" : "", robot_names(lost->robots, lost->count).text,
                  lost->count > 1 ? "were" : "was");
    settle_outcome(progress);
}

// Silence is never success: with no live robot left to answer, anything would look like rest.
static bool has_lost_too_many(Progress *progress, const World *world) {
    bool any_live = false;
    bool any_reachable = false;
    bool any_lost = false;
    for (size_t i = 0; i < world->count && !any_live; i++) {
        any_live |= robot_is_correct(&world->robots[i]);
        any_reachable |= robot_is_reachable(&world->robots[i]);
        any_lost |= !world->robots[i].crashed && !robot_is_reachable(&world->robots[i]);
    }
    if (!any_live && (any_lost || !any_reachable) && world->round >= world->last_step_round) {
        return judgement_end(&progress->judged, CAUSE_LOST, "no %srobot is left to answer",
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
        world_is_back(world, progress->checkpoint, progress->extent)) {
        judgement_end(
            &progress->judged, CAUSE_CYCLES,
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

// For a world that has neither met the goal nor failed it.
static void watch_for_dead_ends(Progress *progress, const World *world) {
    const Goal *goal = progress->scenario->goal;
    if (world_is_at_rest(world, REST_OF_ALL)) {
        judgement_end(&progress->judged, CAUSE_STALLED, "the run stalled: nobody moves, yet %s",
                      goal->unmet_text);
    } else if (goal->most_growing_rounds && progress->growing_rounds >= goal->most_growing_rounds &&
               model_is_papers(&world->setup->model)) {
        judgement_end(&progress->judged, CAUSE_GROWS, "the swarm grows without end");
    } else {
        watch_for_cycles(progress, world);
    }
}

static void reach_limit(Progress *progress, const World *world) {
    const Goal *goal = progress->scenario->goal;
    Evidence evidence = progress_evidence(progress, world);
    Outline outline = {0};
    if (progress->unconfirmed) {
        judgement_end(
            &progress->judged, CAUSE_ROUND_LIMIT,
            "the goal is met after round %zu, the last that max_rounds allows, but the robots "
            "would not keep it",
            world->round);
    } else if (goal->rest == REST_OF_PLACES && !world->setup->model.has_byzantine &&
               problem_outline(&evidence, &outline)) {
        judgement_end(
            &progress->judged, CAUSE_ROUND_LIMIT,
            "the robots are on the %s after round %zu, the last that max_rounds allows; %s "
            "would confirm it, if they stay",
            SHAPE_NAMES[outline.conic.shape], world->round,
            world->setup->model.schedule == SCHEDULES ? "one more round" : "more rounds");
    } else {
        judgement_end(&progress->judged, CAUSE_ROUND_LIMIT,
                      "the robots had not %s by round %zu, the last that max_rounds allows",
                      goal->rest == REST_NOT_NEEDED ? "met the goal" : "come to rest",
                      world->round);
    }
}

static void excuse(Progress *progress, const World *world) {
    const Goal *goal = progress->scenario->goal;
    Cause cause = progress->judged.cause;
    if (goal->is_out_of_model && cause >= CAUSE_STALLED) {
        char text[sizeof progress->judged.reason];
        Evidence evidence = progress_evidence(progress, world);
        if (goal->is_out_of_model(&evidence, text, sizeof text)) {
            judgement_end(&progress->judged, CAUSE_NO_PATTERN, "%s", text);
        }
    }
}

static void add_diagnosis(Progress *progress, const World *world) {
    char text[400] = "";
    Evidence evidence = progress_evidence(progress, world);
    const Algorithm *algorithm = progress->scenario->algorithm;
    if (algorithm->waits_for) {
        Scratch scratch = progress->scratch;
        int32_t *lights = scratch_take(&scratch, world->count, sizeof *lights);
        for (size_t i = 0; i < world->count; i++) {
            lights[i] = world->robots[i].light;
        }
        View view = {world->setup->faults, world->positions,
                     world->count,         algorithm->colours ? lights : NULL,
                     algorithm->colours,   .random = -1};
        const char *waits = algorithm->waits_for(&view, scratch);
        snprintf(text, sizeof text, "%s", waits ? waits : "");
    } else {
        progress->scenario->goal->diagnose(&evidence, text, sizeof text);
    }
    size_t used = strlen(progress->judged.reason);
    snprintf(progress->judged.reason + used, sizeof progress->judged.reason - used, "%s%s",
             text[0] ? "; " : "", text);
}

static void judge_round(Progress *progress, const World *world) {
    Judgement *judged = &progress->judged;
    Evidence evidence = progress_evidence(progress, world);
    evidence.measures = &progress->measures;
    // Until the script has no more to say, anything may yet change.
    bool is_due = world->round >= world->last_step_round;
    judge(&evidence, JUDGE_INVARIANTS | JUDGE_SIZE | (is_due ? JUDGE_GOAL : 0), judged);
    bool grew = judged->extent > GROWTH * progress->extent && !world->scripted;
    progress->growing_rounds = grew ? progress->growing_rounds + 1 : 0;
    progress->extent = judged->cause == CAUSE_BROKEN ? progress->extent : judged->extent;
    progress->checkpoint_round = world->scripted ? 0 : progress->checkpoint_round;
    if (is_due && !judged->cause && !judged->met && !world->scripted && !progress->is_random &&
        !model_is_restless(&world->setup->model)) {
        watch_for_dead_ends(progress, world);
    }
    if (!judged->cause && !judged->met && world->round >= progress->round_limit) {
        reach_limit(progress, world);
    }
    excuse(progress, world);
    settle_outcome(progress);
    if (progress->outcome == OUTCOME_NOT_FORMED && judged->cause != CAUSE_BROKEN &&
        progress->scenario->goal->diagnose) {
        add_diagnosis(progress, world);
    }
}

void progress_update(Progress *progress, const World *world) {
    progress->unconfirmed = false;
    if (world->movers > 0 || world->displaced) {
        progress->last_moving_round = world->round;
        progress->last_moving_epoch = world->epoch;
    }
    // What is broken stays so, though a live command has the run go on.
    if (progress->judged.cause != CAUSE_BROKEN && !has_lost_too_many(progress, world)) {
        judge_round(progress, world);
    }
    settle_outcome(progress);
}

void progress_unconfirm(Progress *progress, const World *world) {
    progress->judged.met = progress->judged.outline.present = false;
    progress->unconfirmed = true;
    if (world->round >= progress->round_limit) {
        reach_limit(progress, world);
        excuse(progress, world);
    }
    settle_outcome(progress);
}
