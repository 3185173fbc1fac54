#include "scheduler/search/judge_state.h"

#include "common/bounds.h"
#include "common/geometry/tolerance.h"
#include "scheduler/search/graph.h"
#include "scheduler/world/meeting.h"

// Two points this many times farther apart than robots that meet are surely two.
static const double SURELY_APART = 31;

double meeting_reach(const World *world) {
    Meetings meetings;
    meetings_begin(&meetings, world);
    meetings_end(&meetings);
    return meetings.reach;
}

// As in a run, a live robot can still walk away from a crashed one, and the goal is unmet until
// then.
static uint8_t find_collision(const World *world, bool *shared) {
    for (size_t i = 0; world->setup->meeting == MEET_NEVER && i < world->count; i++) {
        for (size_t j = 0; j < i; j++) {
            bool together = point_equal(world->positions[i], world->positions[j]);
            *shared |= together;
            if (together && world->robots[i].crashed == world->robots[j].crashed) {
                return IS_COLLISION;
            }
        }
    }
    return 0;
}

static bool is_too_fine(const SearchSpace *space, const State *state, const World *world) {
    const Model *model = &world->setup->model;
    double most_growth = space->search->scenario->goal->most_growth;
    double start = world_start_extent(world);
    Box box = box_around(world->positions, world->count);
    double extent = point_distance(box.low, box.high);
    double least = greater(meeting_floor(box), SURELY_APART * meeting_reach(world));
    // Where size counts, a swarm that only shrinks would be a new state for ever.
    double size = greater(state->radius, space->form.keeps_scale ? start / 2 : 0);
    least = greater(least, ON_PATTERN * size);
    return !(state->gap > least) || !(state->radius < MAX_COORDINATE) ||
           (model->delta > 0 && model->delta < least) ||
           (most_growth > 0 && start > 0 && extent > most_growth * start);
}

uint8_t judge_state(const SearchSpace *space, const State *state, const World *world,
                    Scratch scratch) {
    size_t crashed =
        world->count - (size_t)__builtin_popcountll(state_live_robots(&space->form, state));
    const Scenario *scenario = space->search->scenario;
    const Setup *setup = &space->setup;
    Evidence evidence = {world, judges_by_growth(space) ? 0 : scenario->epsilon, scratch};
    Outline outline;
    char text[512];
    bool shared = false;
    if (find_collision(world, &shared)) {
        return IS_COLLISION;
    }
    if (is_too_fine(space, state, world)) {
        return IS_TOO_FINE;
    }
    if (!shared && scenario->goal->is_met(&evidence, &outline)) {
        return IS_MET;
    }
    if (scenario->goal->is_impossible &&
        scenario->goal->is_impossible(&evidence, text, sizeof text)) {
        return space->search->skips_unsolvable && crashed > setup->crashed.count ? IS_SKIPPED
                                                                                 : IS_UNSOLVABLE;
    }
    return crashed == setup->count ? IS_UNSOLVABLE : 0;
}
