#include "scheduler/trace/replay.h"

#include "scheduler/output/json_text.h"
#include "scheduler/run/ruling_json.h"
#include "scheduler/swarm/local.h"
#include "scheduler/trace/compare.h"
#include "scheduler/trace/records.h"

#include <float.h>
#include <string.h>

// A robot that is not built in is taken at its word. Returns whether there was one.
static bool answer_as_recorded(const Playback *playback, World *world) {
    bool followed = false;
    for (size_t i = 0; i < world->count; i++) {
        if (!world_wants_look(world, i) || world->robots[i].faults.dropped[MESSAGE_MOVE]) {
            continue;
        }
        const Algorithm *algorithm = lineup_algorithm(&playback->run.lineup, i);
        if (algorithm) {
            world_answer(world, i, local_decide(algorithm, world, i, &playback->space));
        } else if (point_finite(playback->answers[i].shown)) {
            world_restore_answer(world, i, playback->answers[i].decision);
            followed = true;
        } else {
            world_answer(world, i, go_to((Point){0, 0})); // so that the missing answer shows
        }
    }
    return followed;
}

// Of the robots and their destinations. Following a destination costs the digits of its global
// form.
static double size_of(const World *world, bool followed) {
    Box box = box_around(world->positions, world->count);
    for (size_t i = 0; i < world->count; i++) {
        if (world->robots[i].answered) {
            box = box_with(box, world->robots[i].destination);
        }
    }
    double coarseness = followed ? 4e9 * DBL_EPSILON * point_length(world->origin) : 0;
    return greater(point_distance(box.low, box.high) + coarseness, DBL_MIN);
}

// Takes over the record.
static json_t *compare(const Playback *playback, json_t *replayed, double size) {
    json_t *difference =
        records_compare(playback->record, replayed, playback->run.world->count, size);
    json_decref(replayed);
    return difference;
}

static bool replay_round(Playback *playback, Swarm *swarm, bool exact, Replay *replay,
                         Error *error) {
    World *world = world_copy(playback->run.world);
    // Where nobody is kept apart the two rules agree, and the older one replays older traces.
    world->meets_any_aim = !json_object_get(playback->record, "kept_apart");
    replay->followed |= !swarm && answer_as_recorded(playback, world);
    bool ok = !swarm || swarm->collect(swarm, world, error);
    if (ok) {
        double size = exact ? 0 : size_of(world, replay->followed);
        world_end_round(world);
        json_t *record = round_record(&playback->run, world);
        json_object_del(record, "judge"); // it rules on the recorded places, once they are restored
        json_object_set(record, "judge", json_object_get(playback->record, "judge"));
        replay->difference = compare(playback, record, size);
    }
    world_destroy(&world);
    return ok;
}

static bool replay_ruling(Playback *playback, const UsersJudge *judge, bool exact, Replay *replay,
                          Error *error) {
    Ruling ruling;
    if (!judge->present || replay->difference) {
        return true;
    }
    if (!playback_ask_judge(playback, judge, &ruling, error)) {
        return false;
    }
    json_t *recorded = json_pack("{so}", "judge", ruling_to_json(&playback->ruling));
    json_t *replayed = json_pack("{so}", "judge", ruling_to_json(&ruling));
    replay->difference =
        records_compare(recorded, replayed, 0, exact ? 0 : size_of(playback->run.world, false));
    json_decref(recorded);
    json_decref(replayed);
    return true;
}

bool replay_trace(Playback *playback, Swarm *swarm, const UsersJudge *judge, bool exact,
                  const Caller *caller, Replay *replay, Error *error) {
    Run *run = &playback->run;
    *replay = (Replay){0};
    bool ok = replay_ruling(playback, judge, exact, replay, error) &&
              (!swarm || swarm->gather(swarm, run->world, error));
    while (ok && !replay->difference && (ok = playback_begin_round(playback, error)) &&
           !playback->at_end) {
        ok = caller_check(caller, error) && replay_round(playback, swarm, exact, replay, error);
        playback_end_round(playback);
        ok = ok && replay_ruling(playback, judge, exact, replay, error);
    }
    ok = ok && (!swarm || swarm->finish(swarm, error)) && users_judge_finish(judge, error);
    // What interrupted a run is not part of it.
    if (ok && !replay->difference && playback->record &&
        strcmp(json_member_text(playback->record, "outcome"), OUTCOME_NAMES[OUTCOME_INTERRUPTED]) !=
            0) {
        if (run_is_open(run)) {
            progress_interrupt(&run->progress, "the trace ends before the run does");
        }
        replay->difference =
            compare(playback, end_record(run), exact ? 0 : size_of(run->world, false));
    }
    return ok;
}
