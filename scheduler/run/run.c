#include "scheduler/run/run.h"

#include "common/memory.h"
#include "scheduler/world/script.h"

#include <string.h>

Run run_new(const Scenario *scenario) {
    World *world = world_new(&scenario->setup);
    return (Run){scenario, world, progress_new(scenario, world),
                 .lineup = {scenario->algorithm, .count = world->count}};
}

void run_free(Run *run) {
    world_destroy(&run->world);
    progress_free(&run->progress);
    lineup_free(&run->lineup);
    world_destroy(&run->confirmation.world);
    free(run->lost.robots);
    free(run->waited_for.robots);
    *run = (Run){0};
}

void run_add_step(Run *run, const Step *step) {
    script_add(run->world, step, true);
    run->confirmation.lost_in = 0;
    progress_reopen(&run->progress, run->world);
}

static bool consult_judge(Run *run, Error *error) {
    Ruling ruling;
    if (!progress_ask_judge(&run->progress, run->world, &ruling, error)) {
        return false;
    }
    progress_take_ruling(&run->progress, run->world, &ruling);
    return true;
}

bool run_judge_start(Run *run, Error *error) {
    const Rulings *rulings = run->progress.rulings;
    return !rulings || rulings->has_start || consult_judge(run, error);
}

static void note_algorithms(Run *run, const Swarm *swarm) {
    for (size_t i = 0; swarm->algorithm_of && i < run->world->count; i++) {
        const char *name = swarm->algorithm_of(swarm, i);
        if (name) {
            lineup_set(&run->lineup, i, name);
        }
    }
}

bool run_gather(Run *run, Swarm *swarm, Error *error) {
    bool ok = swarm->gather(swarm, run->world, error);
    note_algorithms(run, swarm);
    return ok;
}

static void remember(RobotList *list, size_t robot) {
    if (!robot_list_has(list, robot)) {
        robot_list_add(list, robot);
        robot_list_sort(list);
    }
}

void run_review_round(Run *run, bool unconfirmed) {
    for (size_t i = 0; i < run->world->count; i++) {
        if (run->world->robots[i].lost) {
            remember(&run->lost, i);
        }
        if (run->world->robots[i].waited_for) {
            remember(&run->waited_for, i);
        }
    }
    // An outside robot that names its algorithm is new enough to be given `random`.
    for (size_t i = 0; run->lineup.names && i < run->world->count; i++) {
        const Algorithm *algorithm = lineup_algorithm(&run->lineup, i);
        run->progress.is_random |=
            algorithm ? algorithm->is_random
                      : strcmp(lineup_name(&run->lineup, i), EXTERNAL_ALGORITHM.name) != 0;
    }
    progress_update(&run->progress, run->world);
    if (unconfirmed && run->progress.outcome == OUTCOME_FORMED) {
        progress_unconfirm(&run->progress, run->world);
    }
}

static const Observer NOBODY = {0};

// The one whose looks the robots are given.
static World *world_in_play(const Run *run) {
    return run->confirmation.world ? run->confirmation.world : run->world;
}

static void begin_round(Run *run, const Observer *observer) {
    if (run->confirmation.world) {
        world_begin_round(run->confirmation.world);
        return;
    }
    run->lineup.changed = false;
    world_begin_round(run->world);
    if (observer->round_began) {
        observer->round_began(observer->context);
    }
}

static void count_whys(const Run *run) {
    for (size_t i = 0; run->whys && run->world->whys && i < run->world->count; i++) {
        const Why *why = world_why(run->world, i);
        if (why) {
            why_counts_add(run->whys, why, 1);
        }
    }
}

static bool end_own_round(Run *run, const Swarm *swarm, Error *error) {
    note_algorithms(run, swarm);
    count_whys(run);
    world_end_round(run->world);
    if (run->progress.rulings && !consult_judge(run, error)) {
        return false;
    }
    run_review_round(run, run->world->round < run->confirmation.lost_in);
    if (run->progress.outcome == OUTCOME_FORMED &&
        confirmation_begin(&run->confirmation, &run->progress, run->world)) {
        run->progress.outcome = OUTCOME_OPEN;
    }
    return true;
}

// False unless the robots, and any judge, have answered.
static bool end_round_ahead(Run *run, bool answered, Error *error) {
    Keeping keeping = GOAL_LOST;
    World *ahead = run->confirmation.world;
    Ruling fresh;
    const Ruling *ruling = run->progress.rulings ? &run->progress.rulings->last : NULL;
    if (answered) {
        world_end_round(ahead);
    }
    // Robots that keep their goal mostly stand still, and a judge may be slow.
    if (answered && ruling && !standings_equal(ahead, run->world)) {
        answered = progress_ask_judge(&run->progress, ahead, &fresh, error);
        ruling = &fresh;
    }
    if (answered) {
        keeping = confirmation_review(&run->confirmation, &run->progress, run->world, ruling);
    }
    if (keeping == GOAL_KEPT && run->world->round >= run->world->last_step_round) {
        run->progress.outcome = OUTCOME_FORMED;
    } else if (keeping != GOAL_KEPT_SO_FAR) {
        progress_unconfirm(&run->progress, run->world);
    }
    if (keeping != GOAL_KEPT_SO_FAR) {
        world_destroy(&run->confirmation.world);
    }
    return answered;
}

// The observer hears of a round only once it is known whether that round ends the run.
static bool finish_round(Run *run, Swarm *swarm, const Observer *observer, Error *error) {
    bool answered = swarm->collect(swarm, world_in_play(run), error);
    if (run->confirmation.world) {
        answered = end_round_ahead(run, answered, error);
    } else if (!answered || !end_own_round(run, swarm, error)) {
        return false;
    }
    if (!answered) {
        run->progress.outcome = OUTCOME_OPEN; // even at max_rounds, the failure is what ends it
    }
    return (run->confirmation.world || !observer->round_ended ||
            observer->round_ended(observer->context, answered ? error : &(Error){0})) &&
           answered;
}

bool run_play(Run *run, Swarm *swarm, const Observer *observer, Error *error) {
    observer = observer ? observer : &NOBODY;
    if (!run_judge_start(run, error)) {
        return false;
    }
    for (;;) {
        Cue usual = run_is_open(run) ? CUE_ROUND : CUE_END;
        bool asks = observer->cue && !run->confirmation.world;
        Cue cue = asks ? observer->cue(observer->context) : usual;
        if (cue == CUE_END) {
            return true;
        }
        if (cue == CUE_ROUND) {
            begin_round(run, observer);
            if (!finish_round(run, swarm, observer, error)) {
                return false;
            }
        }
        // Ending a run that was only staying up interrupts nothing.
        if (cue == CUE_WAIT && !swarm->idle(swarm, error)) {
            return !run_is_open(run) && error->status != STATUS_BROKEN;
        }
    }
}

Run *runs_play(Run *runs, size_t count, Swarm *swarm, Error *error) {
    if (count == 1) {
        return run_play(runs, swarm, NULL, error) ? NULL : runs;
    }
    for (Run *run = runs; run < runs + count; run++) {
        if (!run_judge_start(run, error)) {
            return run;
        }
    }
    for (size_t open = count; open > 0;) {
        open = 0;
        for (Run *run = runs; run < runs + count; run++) {
            bool has_round_out = run->world->round > 0 && run_is_open(run);
            if (has_round_out && !finish_round(run, swarm, &NOBODY, error)) {
                return run;
            }
            if (run_is_open(run)) {
                open++;
                begin_round(run, &NOBODY);
                if (!swarm->offer(swarm, world_in_play(run), error)) {
                    return run;
                }
            }
        }
    }
    return NULL;
}
