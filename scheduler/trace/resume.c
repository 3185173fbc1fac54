#include "scheduler/trace/resume.h"

#include "scheduler/trace/confirm.h"

#include <string.h>

static bool check_ruling(Playback *playback, const UsersJudge *judge, Error *error) {
    Ruling ruling;
    if (!judge->present) {
        return !playback->scenario.judge.present ||
               bad_input(error, "%s was made with a judge; give the same --judge", playback->path);
    }
    return playback_ask_judge(playback, judge, &ruling, error) &&
           (rulings_agree(&ruling, &playback->ruling, playback->scenario.goal == &USERS_GOAL) ||
            bad_input(error,
                      "%s:%zu: --resume needs the judge that made this trace, and this one gives "
                      "another verdict",
                      playback->path, playback->line));
}

bool resume_trace(Playback *playback, bool robots_may_return, const UsersJudge *judge,
                  Error *error) {
    World *world = playback->run.world;
    if (!check_ruling(playback, judge, error) || !playback_begin_round(playback, error)) {
        return false;
    }
    // The oldest traces name the scenario's algorithm, whatever the robots ran.
    bool confirmed = playback->at_end || playback_confirms_all(playback, world->count);
    while (!playback->at_end) {
        playback_end_round(playback);
        if (!check_ruling(playback, judge, error) || !playback_begin_round(playback, error)) {
            return false;
        }
    }
    for (size_t i = 0; i < world->count && !robots_may_return; i++) {
        world->robots[i].abandoned = world->robots[i].lost;
    }
    return confirmed || !run_is_open(&playback->run) ||
           bad_input(error, "%s:2: these moves are not those of %s, so it cannot go on with them",
                     playback->path, playback->scenario.algorithm->name);
}

// The round that has begun, with its looks for those robots alone that can be held to the record.
// Their processes are to stay as the run has them now, and the wire is to play no tricks.
static World *round_to_ask(const Playback *past, const Run *now) {
    World *world = world_copy(past->run.world);
    world->scripted = false;
    for (size_t i = 0; i < world->count; i++) {
        RobotState *robot = &world->robots[i];
        const RobotState *present = &now->world->robots[i];
        bool asked = playback_has_own_answer(past, i) && !present->lost &&
                     !lineup_algorithm(&now->lineup, i) &&
                     strcmp(lineup_name(&past->run.lineup, i), lineup_name(&now->lineup, i)) == 0;
        robot->does = asked ? robot->does : 0;
        robot->process = present->process;
        robot->restarts = present->restarts;
        memset(robot->faults.delay, 0, sizeof robot->faults.delay);
        memset(robot->faults.duplicated, 0, sizeof robot->faults.duplicated);
    }
    return world;
}

static bool check_round(const Playback *past, const Run *now, Swarm *swarm, Error *error) {
    World *world = round_to_ask(past, now);
    bool ok = swarm->collect(swarm, world, error);
    for (size_t i = 0; ok && i < world->count; i++) {
        const RobotState *robot = &world->robots[i];
        ok = !robot->answered ||
             playback_matches(past, i, (Decision){robot->destination, robot->cycle.light}) ||
             bad_input(error, "in round %zu, robot %zu gives another answer than the recorded one",
                       world->round, i);
    }
    world_destroy(&world);
    if (!ok && (error->status == STATUS_BROKEN || error->status == STATUS_BAD_INPUT)) {
        error->status = STATUS_BAD_INPUT;
        error_prepend(error,
                      "%s:%zu: --resume needs the program that made this trace, with no memory or "
                      "coin of its own",
                      past->path, past->line);
    }
    return ok;
}

static bool check_answers(const char *path, const Run *run, Swarm *swarm, Error *error) {
    bool all_built_in = true;
    for (size_t i = 0; i < run->world->count; i++) {
        all_built_in &= lineup_algorithm(&run->lineup, i) != NULL;
    }
    Playback past = {0};
    bool ok = all_built_in || playback_open(&past, path, error);
    while (ok && !all_built_in && (ok = playback_begin_round(&past, error)) && !past.at_end) {
        ok = check_round(&past, run, swarm, error);
        playback_end_round(&past);
    }
    playback_close(&past);
    return ok;
}

bool resume_check_robots(const char *path, const Run *run, Swarm *swarm,
                         const DeciderOptions *decider, Error *error) {
    const char *recorded = lineup_common_name(&run->lineup);
    const char *here =
        decider_is_users(decider) ? PROGRAM_ALGORITHM.name : run->scenario->algorithm->name;
    bool same =
        swarm->algorithm_of ? !run->lineup.changed : recorded && strcmp(recorded, here) == 0;
    return same ? check_answers(path, run, swarm, error)
                : bad_input(error,
                            "--resume: the robots of %s ran other algorithms than these do; give "
                            "the flags that started them, such as --robot-command or --program",
                            path);
}
