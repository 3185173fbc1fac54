#include "scheduler/trace/resume.h"

#include "scheduler/trace/confirm.h"

bool resume_trace(Playback *playback, bool robots_may_return, Error *error) {
    World *world = playback->run.world;
    if (!playback_begin_round(playback, error)) {
        return false;
    }
    // The oldest traces name the scenario's algorithm, whatever the robots ran.
    bool confirmed = playback->at_end || playback_confirms_all(playback, world->count);
    if (!playback->at_end) {
        playback_end_round(playback);
    }
    if (!playback_to_end(playback, error)) {
        return false;
    }
    for (size_t i = 0; i < world->count && !robots_may_return; i++) {
        world->robots[i].abandoned = world->robots[i].lost;
    }
    return confirmed || !run_is_open(&playback->run) ||
           bad_input(error, "%s:2: these moves are not those of %s, so it cannot go on with them",
                     playback->path, playback->scenario.algorithm->name);
}
